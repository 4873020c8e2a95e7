import pLimit from 'p-limit';
import type { Bucket } from '@/lib/storage/connection/connection';

export const asError = (thrown: unknown): Error =>
  thrown instanceof Error ? thrown : new Error(String(thrown));

/** Runs something for each step at the job's pace. One step's failure is its own outcome. */
export async function eachStep<S, Outcome>(
  bucket: Bucket,
  steps: S[],
  work: (step: S) => Promise<Outcome>,
): Promise<Map<S, Outcome | Error>> {
  return new Map(
    await (bucket.concurrency ?? pLimit(16)).map(
      steps,
      async (step) => [step, await work(step).catch(asError)] as const,
    ),
  );
}
