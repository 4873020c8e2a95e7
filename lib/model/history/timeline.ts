import type { Timeline } from '../schemas/rewind';

/** Counts writes and deletes in equal stretches of time: between the given ends, or from the first change until now. */
export function timelineOf(
  writes: number[],
  deletes: number[],
  span: { from?: string; to?: string; bins: number },
  now = Date.now(),
): Omit<Timeline, 'complete'> {
  const all = writes.concat(deletes);
  const end = span.to ? Date.parse(span.to) : all.reduce((latest, time) => Math.max(latest, time), now);
  const earliest = all.reduce((first, time) => Math.min(first, time), end - 1000);
  // A little room before the first change, so that "before everything" can be picked.
  const start = span.from ? Date.parse(span.from) : Math.floor(earliest - (end - earliest) / 20);
  const bins = Array.from({ length: span.bins }, () => ({ writes: 0, deletes: 0, first: Infinity }));
  for (const [field, times] of [
    ['writes', writes],
    ['deletes', deletes],
  ] as const) {
    for (const time of times) {
      const bin =
        bins[time === end ? bins.length - 1 : Math.floor(((time - start) / (end - start)) * bins.length)];
      if (!bin) continue;
      bin[field]++;
      bin.first = Math.min(bin.first, time);
    }
  }
  const iso = (time: number): string => new Date(time).toISOString();
  return {
    from: iso(start),
    to: iso(end),
    bins: bins.map((bin) => ({ ...bin, first: bin.first === Infinity ? null : iso(bin.first) })),
  };
}
