import { expect, test } from 'vitest';
import { type Downloader, DownloadSlots, fileSlotLimits } from './download-slots';

const forever = () => new AbortController().signal;

/** How many slots are given to someone who asks for far too many. */
async function grab(slots: DownloadSlots, downloader: (n: number) => Downloader) {
  const tries = Array.from({ length: 400 }, (_, n) => slots.take(downloader(n), forever()));
  return (await Promise.allSettled(tries)).filter(({ status }) => status === 'fulfilled').length;
}

test('each link leaves room for the next, and all links together leave room for signed-in users', async () => {
  const slots = new DownloadSlots(fileSlotLimits, 0);
  expect(await grab(slots, (n) => ({ link: 'first', network: `${n}` }))).toBe(86);
  expect(await grab(slots, (n) => ({ link: 'second', network: `${n}` }))).toBe(57);
  expect(await grab(slots, (n) => ({ link: `link ${n}`, network: 'one' }))).toBe(256 - 86 - 57);
  expect(await grab(slots, (n) => ({ network: `${n}` }))).toBe(128);
});

test('a slot that is given back goes to the first caller who still waits', async () => {
  const slots = new DownloadSlots({ total: 1, keptForSignedIn: 0, perVisitor: 1 });
  const [holder, impatient] = [new AbortController(), new AbortController()];
  await slots.take({ network: 'a' }, holder.signal);
  const [left, waited] = [
    slots.take({ network: 'b' }, impatient.signal),
    slots.take({ network: 'c' }, forever()),
  ];
  impatient.abort();
  await expect(left).rejects.toThrow();
  holder.abort();
  await expect(waited).resolves.toBeUndefined();
});
