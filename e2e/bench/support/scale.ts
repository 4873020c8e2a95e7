/** Below 1, every size shrinks. That shows whether a benchmark works, and nothing about speed. */
export const scale = Number(process.env.STRATA_BENCH_SCALE ?? 1);

export const scaled = (amount: number) => Math.ceil(amount * scale);
