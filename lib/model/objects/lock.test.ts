import fc from 'fast-check';
import { expect, test } from 'vitest';
import { whyRetentionFixed, whyUndeletable } from './lock';

const day = (n: number) => new Date(Date.UTC(2030, 0, 10 + n));
const retention = fc.record({
  mode: fc.constantFrom('GOVERNANCE' as const, 'COMPLIANCE' as const),
  until: fc.integer({ min: -3, max: 3 }).map((n) => day(n).toISOString()),
});

test('no allowed change lets a version go sooner, unless it is a bypass of governance', () => {
  fc.assert(
    fc.property(
      retention,
      retention,
      fc.boolean(),
      fc.integer({ min: 0, max: 4 }),
      (current, wanted, bypass, later) => {
        fc.pre(whyRetentionFixed(current, wanted, day(0), bypass) === undefined);
        const kept = (rule: typeof current) =>
          whyUndeletable({ retention: rule, legalHold: false }, day(later), bypass) !== undefined;
        return !kept(current) || kept(wanted);
      },
    ),
    { seed: 1, numRuns: 1000 },
  );
});

test('a refusal gives the exact end, and ends with it', () => {
  const version = {
    retention: { mode: 'COMPLIANCE' as const, until: day(1).toISOString() },
    legalHold: false,
  };
  expect(whyUndeletable(version, day(0), true)).toContain('11 Jan 2030, 00:00:00 UTC');
  expect(whyUndeletable(version, day(1))).toBeUndefined();
  expect(whyUndeletable({ ...version, legalHold: true }, day(2), true)).toMatch(/legal hold/);
});
