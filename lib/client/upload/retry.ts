import { isProblem } from '@/lib/model/problem';
import { apiEvents, Unreachable } from '../api';
import { NoAnswer } from './send-blob';

const mostTries = 10;
const longestWaitMs = 10_000;
const passingCodes = ['BadDigest', 'RequestTimeout', 'IncompleteBody', 'ExpiredToken'];

/** How many tries a failure deserves. An outage is waited out, however long it lasts. */
export function triesFor(error: unknown): number {
  if (error instanceof Unreachable || error instanceof NoAnswer) return Infinity;
  if (!isProblem(error)) return 1;
  const { code = '', status } = error.storage ?? {};
  if (['rate-limited', 'unavailable'].includes(error.code) || status === 503 || status === 429)
    return Infinity;
  if (error.code === 'storage-failed' && status === undefined) return Infinity;
  const expired = error.code === 'gone' ? status === undefined : /expired/i.test(error.message);
  const broken = error.code === 'internal' || (error.code === 'storage-failed' && (status ?? 0) >= 500);
  return expired || broken || passingCodes.includes(code) ? mostTries : 1;
}

function rest(ms: number, signal: AbortSignal): Promise<void> {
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

/** Runs a step of long work. If the sign-in has expired, it waits for the next one and runs the step again. */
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

export interface Patience {
  signal?: AbortSignal;
  onTrouble?: (reason: string | undefined) => void;
}

/** Repeats a step through passing failures and an expired sign-in. */
export async function persist<Result>(
  step: () => Promise<Result>,
  { signal = new AbortController().signal, onTrouble }: Patience = {},
): Promise<Result> {
  for (let failures = 0, counted = 0; ; failures++) {
    signal.throwIfAborted();
    try {
      const result = await whileSignedIn(step, signal);
      if (failures > 0) onTrouble?.(undefined);
      return result;
    } catch (error) {
      signal.throwIfAborted();
      const tries = triesFor(error);
      if (!(error instanceof Error) || (tries !== Infinity && ++counted >= tries)) throw error;
      onTrouble?.(navigator.onLine ? error.message : 'You are offline.');
      await rest(Math.min(longestWaitMs, 250 * 2 ** failures) * (0.5 + Math.random() / 2), signal);
    }
  }
}

/** A call to the console that is given up when it stalls, or when its reply breaks off. */
export async function inTime<Result>(
  call: (signal: AbortSignal) => Promise<Result>,
  signal?: AbortSignal,
  ms = 60_000,
): Promise<Result> {
  try {
    return await call(AbortSignal.any([AbortSignal.timeout(ms), ...(signal ? [signal] : [])]));
  } catch (error) {
    throw isProblem(error) || signal?.aborted ? error : new Unreachable();
  }
}

/** A call to the console that is safe to repeat. */
export function persistCall<Result>(
  call: (signal: AbortSignal) => Promise<Result>,
  patience: Patience = {},
): Promise<Result> {
  return persist(() => inTime(call, patience.signal), patience);
}
