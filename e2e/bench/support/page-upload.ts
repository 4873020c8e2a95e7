import type { Page } from '@playwright/test';
import type { TestBucket } from '../../support/test-bucket';

export async function openEmptyBucket(page: Page, bucket: TestBucket) {
  await page.goto(bucket.page());
  await page.getByText('This bucket is empty').waitFor();
}

/**
 * The seconds from the page's being handed the files until the tray says that all are uploaded, on the page's own clock.
 * Before that, Playwright and the browser spend seconds on what is the file dialog's work.
 */
export async function secondsToUpload(page: Page, paths: string[]) {
  const input = page.locator('input[type=file][multiple]').first();
  await input.evaluate(() =>
    addEventListener('change', () => performance.mark('chosen'), { capture: true, once: true }),
  );
  await input.setInputFiles(paths);
  // Playwright's own waits poll up to a second apart, which would be counted.
  const ended = await page.waitForFunction(
    (done) => {
      const text = document.querySelector('[aria-label=Uploads] [role=status]')?.textContent ?? '';
      return (
        (text.replaceAll(',', '') === done || /failed/.test(text)) && {
          text,
          ms: performance.measure('upload', 'chosen').duration,
        }
      );
    },
    `${paths.length} uploaded`,
    { polling: 50, timeout: 0 },
  );
  const { text, ms } = await ended.jsonValue();
  if (/failed/.test(text)) throw new Error(`The tray says: ${text}`);
  return ms / 1000;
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
