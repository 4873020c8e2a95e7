import { getEventListeners } from 'node:events';
import { expect, test } from 'vitest';
import { ConsoleUnreachableError } from '../api';
import { linkedAbort } from './linked-abort';
import { withTimeout } from './retry';

const untilAborted = (signal: AbortSignal) =>
  new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));

test('a linked signal takes its parent’s reason, and never aborts the parent', () => {
  expect(linkedAbort(AbortSignal.abort('earlier')).signal.reason).toBe('earlier');
  const parent = new AbortController();
  const [first, second] = [linkedAbort(parent.signal), linkedAbort(parent.signal)];
  first.abort('own');
  expect([parent.signal.aborted, second.signal.aborted]).toEqual([false, false]);
  parent.abort('paused');
  expect([first.signal.reason, second.signal.reason]).toEqual(['own', 'paused']);
});

test('a call ends at its timeout or when the upload is paused, and leaves no listener behind', async () => {
  const upload = new AbortController();
  await expect(withTimeout(untilAborted, upload.signal, 1)).rejects.toBeInstanceOf(ConsoleUnreachableError);
  expect(await withTimeout(async () => 'done', upload.signal)).toBe('done');
  expect(getEventListeners(upload.signal, 'abort')).toEqual([]);
  const call = withTimeout(untilAborted, upload.signal);
  upload.abort('paused');
  await expect(call).rejects.toBe('paused');
});
