import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  leastPartSize,
  maxObjectBytes,
  maxParts,
  maxSingleRequestBytes,
  partCount,
  partRange,
  partSizeFor,
} from './parts';

test('parts cover any object exactly, within S3’s limits and with no empty one', () => {
  const nearEdge = fc
    .tuple(fc.integer({ min: 1, max: 20_000 }), fc.integer({ min: -1, max: 1 }))
    .map(([n, by]) => n * leastPartSize + by);
  fc.assert(
    fc.property(fc.oneof(nearEdge, fc.integer({ min: 1, max: maxObjectBytes })), (size) => {
      const plan = { size, partSize: partSizeFor(size) };
      const last = partRange(plan, partCount(plan));
      expect(partCount(plan)).toBeLessThanOrEqual(maxParts);
      expect(plan.partSize).toBeLessThanOrEqual(maxSingleRequestBytes);
      expect([last.end, last.start < last.end]).toEqual([size, true]);
    }),
    { seed: 1, numRuns: 1000 },
  );
});
