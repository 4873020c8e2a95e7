import { type RunnerTestCase, TestRunner } from 'vitest';
import type { Lacking } from './features';

/** Runs the contract tests. A test that turns out to need a lacking feature checks Strata's refusal of it instead. */
export default class RefusalRunner extends TestRunner {
  async runTask(test: RunnerTestCase) {
    try {
      await TestRunner.getTestFn(test)();
    } catch (error) {
      if (error?.name !== 'Lacking') throw error;
      const { feature, checkRefusal } = error as Lacking;
      Object.assign(test.meta, { refused: feature });
      await checkRefusal();
    }
  }
}
