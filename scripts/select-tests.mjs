import { readdirSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { root } from './project.mjs';

/** @typedef {{ unit: string[], contract: string[], browser: string[] }} TestFiles */

/**
 * @param {string} folder
 * @param {string} ending
 */
function filesIn(folder, ending) {
  return readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name}`)
    .sort();
}

/** The folders of the unit tests. vitest.config.ts uses this list too. */
export const unitTestFolders = ['lib', 'components', 'scripts'];

/**
 * Returns the test files whose path contains one of the patterns, ignoring case. Without patterns it returns all files.
 * A pattern that matches nothing is an error, so that a typing mistake cannot look like a passing run.
 * @param {string[]} patterns
 * @returns {TestFiles}
 */
export function selectTests(patterns) {
  const unit = unitTestFolders.flatMap((folder) => filesIn(folder, '.test.ts'));
  const contract = filesIn('e2e/contract', '.test.ts');
  const browser = filesIn('e2e/browser', '.spec.ts');

  const matches = (/** @type {string} */ file, /** @type {string} */ pattern) => {
    const isPath = pattern.startsWith('./') || pattern.startsWith(root);
    return file
      .toLowerCase()
      .includes((isPath ? relative(root, resolve(root, pattern)) : pattern).toLowerCase());
  };
  for (const pattern of patterns) {
    if (![...unit, ...contract, ...browser].some((file) => matches(file, pattern)))
      throw new Error(
        `No test file has "${pattern}" in its path. Give part of a path, such as contract/writes.`,
      );
  }
  const selected = (/** @type {string} */ file) =>
    patterns.length === 0 || patterns.some((pattern) => matches(file, pattern));
  return {
    unit: unit.filter(selected),
    contract: contract.filter(selected),
    browser: browser.filter(selected),
  };
}

/**
 * Playwright reads each file argument as a regular expression.
 * @param {string[]} files
 */
export function playwrightFilters(files) {
  return files.map((file) => `${file.replace(/[^\w/-]/g, '\\$&')}$`);
}
