export const MiB = 1024 * 1024;
export const maxParts = 10_000;
/** The most that one PUT, one copy or one part may carry. */
export const maxSingleRequestBytes = 5 * 1024 * MiB;
export const maxObjectBytes = maxParts * maxSingleRequestBytes;
export const leastPartSize = 16 * MiB;

/** The smallest whole number of MiB, from 16 up, that fits the object into the number of parts that storage allows. */
export function partSizeFor(size: number, partLimit = maxParts): number {
  return Math.max(leastPartSize, Math.ceil(size / partLimit / MiB) * MiB);
}

export interface PartPlan {
  size: number;
  partSize: number;
}

export function partCount({ size, partSize }: PartPlan): number {
  return Math.ceil(size / partSize);
}

/** Parts are numbered from 1. `end` is exclusive. */
export function partRange({ size, partSize }: PartPlan, number: number): { start: number; end: number } {
  return { start: (number - 1) * partSize, end: Math.min(size, number * partSize) };
}
