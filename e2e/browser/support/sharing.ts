import { test as base, expect } from '../../support/fixtures';
import { button, dialog } from './screen';

/** The outsider is someone on a phone in another time zone, with no account. */
export const test = base.extend({
  outsider: async ({ browser }, provide) => {
    const context = await browser.newContext({
      viewport: { width: 390, height: 780 },
      timezoneId: 'Asia/Tokyo',
      storageState: { cookies: [], origins: [] },
    });
    await provide(await context.newPage());
    await context.close();
  },
});

export const heading = (page) => page.getByRole('heading', { level: 1 });

export async function createLink(page) {
  await button(page, 'Create and copy link').click();
  await expect(button(page, 'Copied')).toBeVisible();
  await expect(dialog(page).getByRole('img', { name: /QR code/ })).toBeVisible();
  const url = await page.evaluate(() => navigator.clipboard.readText());
  await button(dialog(page), 'Close').click();
  return url;
}
