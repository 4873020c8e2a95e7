import type { Page } from '@playwright/test';
import type { TestBucket } from '../../support/test-bucket';
import { secondsOf } from './figures';

export async function openEmptyBucket(page: Page, bucket: TestBucket) {
  await page.goto(bucket.page());
  await page.getByText('This bucket is empty').waitFor();
}

/** The seconds from choosing the files until the tray says that all are uploaded. */
export function secondsToUpload(page: Page, paths: string[]) {
  return secondsOf(async () => {
    await page.locator('input[type=file][multiple]').first().setInputFiles(paths);
    // Playwright's own waits poll up to a second apart, which would be counted.
    const summary = await page.waitForFunction(
      (done) => {
        const text = document.querySelector('[aria-label=Uploads] [role=status]')?.textContent ?? '';
        return (text.replaceAll(',', '') === done || /failed/.test(text)) && text;
      },
      `${paths.length} uploaded`,
      { polling: 50, timeout: 0 },
    );
    const text = await summary.jsonValue();
    if (/failed/.test(text)) throw new Error(`The tray says: ${text}`);
  });
}

/** The origins that the page has PUT to, from now on. */
export function putOrigins(page: Page) {
  const origins = new Set<string>();
  page.on(
    'requestfinished',
    (request) => request.method() === 'PUT' && origins.add(new URL(request.url()).origin),
  );
  return origins;
}
