import fc from 'fast-check';

const folder = fc.constantFrom('a/', 'b/', 'c/');
const key = fc.tuple(folder, fc.constantFrom('x', 'y', 'z')).map((parts) => parts.join(''));
/** Counts back from the newest, so that steps mostly build on each other. */
const recent = fc.constantFrom(0, 0, 0, 0, 1, 1, 2, 4);
const trouble = fc.record({
  faults: fc.constantFrom('none', 'none', 'refuse deletes', 'refuse deletes', 'refuse some', 'lose replies'),
  event: fc.constantFrom('none', 'none', 'none', 'none', 'none', 'pause', 'cancel', 'suspend'),
  atChange: fc.integer({ min: 1, max: 4 }),
});
const step = <Name extends string>(weight: number, name: Name, fields = {}) => ({
  weight,
  arbitrary: fc.record({ do: fc.constant(name), ...fields }),
});
const planned = { trouble, startNow: fc.constantFrom(true, true, true, false) };
const transfer = { ...planned, from: folder, to: folder, onConflict: fc.constantFrom('skip', 'replace') };

const anyStep = fc.oneof(
  step(5, 'put', { key }),
  step(2, 'remove', { key }),
  step(1, 'erase', { pick: fc.nat() }),
  step(1, 'versioning', { status: fc.constantFrom('Enabled', 'Enabled', 'Suspended') }),
  step(2, 'copy', transfer),
  step(5, 'move', transfer),
  step(1, 'delete', { ...planned, from: folder }),
  step(2, 'restore', { ...planned, from: folder, pick: fc.nat() }),
  step(1, 'purge', { ...planned, from: folder, what: fc.constantFrom('noncurrent', 'all', 'markers') }),
  step(6, 'undo', { ...planned, recent }),
  step(2, 'retry', { trouble, recent }),
  step(3, 'start', { trouble, recent }),
);

const aimed = fc.oneof(
  step(2, 'put', { pick: fc.nat() }),
  step(2, 'remove', { pick: fc.nat() }),
  step(1, 'retry', { trouble, recent }),
);
const undoLast = step(1, 'undo', { ...planned, recent: fc.constant(0) }).arbitrary;
const anyTransfer = fc.oneof(step(1, 'copy', transfer), step(3, 'move', transfer));

/** Single steps seldom meet on one key, so some come as a job, a change to one of its keys, and its undo. */
const someSteps = fc.oneof(
  { weight: 8, arbitrary: fc.tuple(anyStep) },
  { weight: 1, arbitrary: fc.tuple(anyTransfer, aimed, undoLast) },
  {
    weight: 1,
    arbitrary: fc.tuple(
      anyTransfer,
      undoLast,
      aimed,
      step(1, 'start', { trouble, recent: fc.constant(0) }).arbitrary,
    ),
  },
);

export function randomSequences(seed: number, sequences: number, steps: number) {
  const sequence = fc.record({
    versioning: fc.boolean(),
    steps: fc
      .array(someSteps, { minLength: steps, maxLength: steps })
      .map((all) => all.flat().slice(0, steps)),
  });
  return fc.sample(sequence, { seed, numRuns: sequences, unbiased: true });
}
