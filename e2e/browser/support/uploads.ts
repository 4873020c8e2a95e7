import { randomBytes } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Page } from '@playwright/test';
import { leastPartSize } from '@/lib/model/objects/parts';
import { expect } from '../../support/fixtures';
import { button, confirm, tray } from './screen';

export const summary = (page: Page) => tray(page).getByRole('status');
export const fileInput = (page: Page) => page.locator('input[type=file][multiple]');
export const partOf = (url: URL | string) => new URL(url).searchParams.get('partNumber');

/** Answers the question about a taken name with Replace, which must be confirmed where it is permanent. */
export async function replaceTaken(page: Page, backEnd, name: string) {
  await button(page, 'Replace').click();
  if (backEnd.lacks.includes('versioning')) await confirm(page, name, 'Replace');
}

export function putsOf(page: Page) {
  const urls: URL[] = [];
  page.on('request', (request) => request.method() === 'PUT' && urls.push(new URL(request.url())));
  return urls;
}

/** Two whole parts, and a third of one byte. */
export async function largeFile(path: string, bytes = randomBytes(2 * leastPartSize + 1)) {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, bytes);
  return { path, bytes };
}

/** Keeps PUTs waiting until `release`. */
export async function holdPuts(page: Page, which: (url: string) => boolean = () => true) {
  const held = [];
  let open = false;
  await page.route('**', (route) =>
    route.request().method() === 'PUT' && !open && which(route.request().url())
      ? held.push(route)
      : route.fallback(),
  );
  return {
    count: () => held.length,
    abort: () => Promise.allSettled(held.splice(0).map((route) => route.abort())),
    /** What is held stays so, and what comes later passes. */
    open: () => (open = true),
    release: () => {
      open = true;
      // A request that the page has given up can no longer be continued.
      return Promise.allSettled(held.map((route) => route.continue()));
    },
  };
}

/** Uploads a large file until storage has its first two parts, and holds the third. */
export async function allButLastPart(page: Page, bucket, path: string) {
  const held = await holdPuts(page, (url) => partOf(url) === '3');
  const stored = new Set();
  page.on('response', (reply) => reply.request().method() === 'PUT' && stored.add(partOf(reply.url())));
  await fileInput(page).setInputFiles(path);
  await expect.poll(() => stored.size + held.count()).toBe(3);
  expect(await bucket.openUploads()).toHaveLength(1);
  return held;
}

export async function chooseWith(page: Page, open: () => Promise<unknown>, files) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), open()]);
  await chooser.setFiles(files);
}

export async function fromUploadMenu(page: Page, item: string) {
  await button(page, 'More ways to upload').click();
  await page.getByRole('menuitem', { name: item }).click();
}
