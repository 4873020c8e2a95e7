import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream, statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { Download, Locator } from '@playwright/test';
import { button, dialog, link, objectRows } from '../browser/support/screen';
import { report, reportMemory, secondsOf } from './support/figures';
import { expect, test } from './support/fixtures';
import { openEmptyBucket, putOrigins, secondsToUpload } from './support/page-upload';
import { peakRss, watchHeap } from './support/peak-memory';
import { digestOf, storedDigest, writeRandomFile } from './support/random-file';
import { scaled } from './support/scale';

const size = scaled(5 * 2 ** 30);
const zip64End = Buffer.from('PK\x06\x06', 'latin1');

function reportTime(work: string, seconds: number) {
  report({ work, measured: `${seconds.toFixed(1)} s, ${Math.round(size / 2 ** 20 / seconds)} MiB/s` });
}

async function saveBy(control: Locator, work: string) {
  let saved: Download;
  const seconds = await secondsOf(async () => {
    [saved] = await Promise.all([control.page().waitForEvent('download'), control.click()]);
    expect(await saved.failure()).toBeNull();
  });
  reportTime(work, seconds);
  return saved.path();
}

async function unzippedDigest(zip: string, name: string) {
  const unzip = spawn('unzip', ['-p', zip, name], { stdio: ['ignore', 'pipe', 'inherit'] });
  const [digest, [status]] = await Promise.all([digestOf(unzip.stdout), once(unzip, 'close')]);
  expect(status, 'the exit status of unzip, which checks the CRC').toBe(0);
  return digest;
}

test('5 GiB through the relay, and as a ZIP', async ({ page, makeBucket, strata, scratch }) => {
  const file = join(scratch, 'huge.bin');
  const digest = await writeRandomFile(file, size);
  // Without CORS the page has to use the relay.
  const bucket = await makeBucket({ corsFor: undefined });
  await openEmptyBucket(page, bucket);
  const peakHeap = await watchHeap(page);

  const origins = putOrigins(page);
  reportTime('5 GiB up through the relay', await secondsToUpload(page, [file]));
  expect([...origins]).toEqual([strata.url]);
  await rm(file);
  expect(await storedDigest(bucket, 'huge.bin')).toBe(digest);

  const saved = await saveBy(link(objectRows(page), 'Download'), '5 GiB down through the relay');
  expect(await digestOf(createReadStream(saved))).toBe(digest);
  await rm(saved);

  // It comes second, so its offset needs 64 bits too.
  const lastDigest = await writeRandomFile(file, 1024);
  await bucket.put('last.bin', await buffer(createReadStream(file)));
  await button(page, 'Folder actions').click();
  await page.getByRole('menuitem', { name: 'Download as ZIP' }).click();
  await expect(dialog(page)).toContainText('2 files');
  const zip = await saveBy(button(dialog(page), 'Download'), '5 GiB as a ZIP');
  expect(await unzippedDigest(zip, 'huge.bin')).toBe(digest);
  expect(await unzippedDigest(zip, 'last.bin')).toBe(lastDigest);
  const tail = await buffer(createReadStream(zip, { start: statSync(zip).size - 128 }));
  if (size >= 2 ** 32) expect(tail.includes(zip64End), 'it ends as a ZIP64').toBe(true);

  reportMemory('The server’s peak RSS over those three', peakRss(strata.pid), 400);
  reportMemory('The page’s peak heap over those three', await peakHeap(), 300);
});
