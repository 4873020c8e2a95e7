import { expect, test } from 'vitest';
import { Problem } from '@/lib/model/problem';
import { NotBegun, outcomeOf } from './row-outcome';

const unstarted = { effects: [], reason: 'From the plan.' };
const failure = new Problem('storage-failed', 'Storage failed.');
const stalled = new Problem('storage-failed', 'Storage stalled.', { code: 'TimeoutError' });

test.each([
  [undefined, false, 'done', 'From the plan.'],
  [new Problem('stale', 'Changed.'), false, 'skipped', 'Changed.'],
  [new Problem('locked', 'Held.'), false, 'skipped', 'Held.'],
  [new Problem('storage-denied', 'Denied.'), false, 'failed', 'Denied.'],
  [failure, false, 'planned', 'From the plan.'],
  [failure, true, 'failed', 'Storage failed.'],
  [stalled, false, 'failed', 'Storage stalled.'],
  [new NotBegun(), true, 'planned', 'From the plan.'],
])('after %s (last attempt: %s) a row is %s', (error, lastAttempt, state, reason) => {
  expect(outcomeOf(unstarted, error, lastAttempt)).toEqual({ state, reason });
});

test('a row says that it got halfway, carries its warnings, and is never done after an unannounced loss', () => {
  expect(outcomeOf({ effects: [{}], reason: null }, failure, true).reason).toMatch(
    /first step.*Storage failed/,
  );
  expect(
    outcomeOf({ effects: [{ warning: 'A.' }, { warning: 'B.' }], reason: null }, undefined, false),
  ).toEqual({
    state: 'done',
    reason: 'A. B.',
  });
  expect(outcomeOf({ effects: [{ loss: 'Destroyed.' }], reason: null }, undefined, false)).toEqual({
    state: 'failed',
    reason: 'Destroyed.',
  });
});
