import { isProblem } from '@/lib/model/problem';
import { apiEvents } from './api';

/** Runs a step of long work. If the sign-in has expired, it waits for the next one and runs the step again. */
export async function whileSignedIn<Result>(
  step: () => Promise<Result>,
  signal: AbortSignal,
): Promise<Result> {
  for (;;) {
    try {
      return await step();
    } catch (error) {
      if (!isProblem(error, 'unauthenticated')) throw error;
      signal.throwIfAborted();
      await new Promise((resume) => {
        apiEvents.addEventListener('signed-in', resume, { once: true, signal });
        signal.addEventListener('abort', resume, { once: true });
      });
      signal.throwIfAborted();
    }
  }
}
