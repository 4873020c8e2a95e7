import { isProblem } from '@/lib/model/problem';
import { apiEvents, ConsoleUnreachableError } from '../api';
import { linkedAbort } from './linked-abort';
import { NoResponseError } from './send-blob';

const maxAttempts = 10;
const longestWaitMs = 10_000;
const transientCodes = ['BadDigest', 'RequestTimeout', 'IncompleteBody', 'ExpiredToken'];

/** The number of attempts that an error allows. An outage is retried without limit. */
export function maxAttemptsFor(error: unknown): number {
  if (error instanceof ConsoleUnreachableError || error instanceof NoResponseError) return Infinity;
  if (!isProblem(error)) return 1;
  const { code = '', status } = error.storage ?? {};
  if (['rate-limited', 'unavailable'].includes(error.code) || status === 503 || status === 429)
    return Infinity;
  if (error.code === 'storage-failed' && status === undefined) return Infinity;
  // A URL that has expired is signed again. A link that has ended, or is full, stays so.
  const expired = error.code !== 'gone' && /expired/i.test(error.message);
  const broken = error.code === 'internal' || (error.code === 'storage-failed' && (status ?? 0) >= 500);
  return expired || broken || transientCodes.includes(code) ? maxAttempts : 1;
}

function waitBeforeRetry(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resume) => {
    const listening = new AbortController();
    const wake = (): void => {
      clearTimeout(timer);
      listening.abort();
      resume();
    };
    const timer = setTimeout(wake, ms);
    addEventListener('online', wake, { signal: listening.signal });
    signal.addEventListener('abort', wake, { signal: listening.signal });
  });
}

/** Runs one step of an upload. If the session has expired, it waits for a new sign-in and runs the step again. */
async function whileSignedIn<Result>(step: () => Promise<Result>, signal: AbortSignal): Promise<Result> {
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

export interface RetryOptions {
  signal?: AbortSignal;
  onRetryReason?: (reason: string | undefined) => void;
}

/** Retries a step after transient failures, and after the user has signed in again. */
export async function withRetries<Result>(
  step: () => Promise<Result>,
  { signal = new AbortController().signal, onRetryReason }: RetryOptions = {},
): Promise<Result> {
  for (let failures = 0, counted = 0; ; failures++) {
    signal.throwIfAborted();
    try {
      const result = await whileSignedIn(step, signal);
      if (failures > 0) onRetryReason?.(undefined);
      return result;
    } catch (error) {
      signal.throwIfAborted();
      const tries = maxAttemptsFor(error);
      if (!(error instanceof Error) || (tries !== Infinity && ++counted >= tries)) throw error;
      onRetryReason?.(navigator.onLine ? error.message : 'You are offline.');
      await waitBeforeRetry(Math.min(longestWaitMs, 250 * 2 ** failures) * (0.5 + Math.random() / 2), signal);
    }
  }
}

/** A call to the console that fails as unreachable if it times out or its reply is cut off. */
export async function withTimeout<Result>(
  call: (signal: AbortSignal) => Promise<Result>,
  signal?: AbortSignal,
  ms = 60_000,
): Promise<Result> {
  const attempt = linkedAbort(signal);
  const timer = setTimeout(() => attempt.abort(), ms);
  try {
    return await call(attempt.signal);
  } catch (error) {
    throw isProblem(error) || signal?.aborted ? error : new ConsoleUnreachableError();
  } finally {
    clearTimeout(timer);
    attempt.unlink();
  }
}

/** A call to the console with a timeout and retries. It must be safe to repeat. */
export function callWithRetries<Result>(
  call: (signal: AbortSignal) => Promise<Result>,
  patience: RetryOptions = {},
): Promise<Result> {
  return withRetries(() => withTimeout(call, patience.signal), patience);
}
