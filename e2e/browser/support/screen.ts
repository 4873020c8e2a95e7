import { readFile } from 'node:fs/promises';
import type { Locator, Page } from '@playwright/test';
import { expect } from '../../support/fixtures';

export const button = (within: Page | Locator, name: string) =>
  within.getByRole('button', { name, exact: true });
export const link = (within: Page | Locator, name: string) => within.getByRole('link', { name, exact: true });
export const dialog = (page: Page) => page.getByRole('dialog');
export const panel = (page: Page) => page.getByRole('region').filter({ has: page.getByRole('tablist') });
export const tray = (page: Page) => page.getByRole('region', { name: 'Uploads' });
export const toast = (page: Page, text: string | RegExp) =>
  page
    .getByRole('region', { name: /Notifications/ })
    .getByRole('listitem')
    .filter({ hasText: text });

export const rowsOf = (page: Page, name: string) =>
  page.getByRole('table', { name, exact: true }).getByRole('rowgroup').getByRole('row');
export const objectRows = (page: Page) => rowsOf(page, 'Objects');
export const historyRows = (page: Page) => rowsOf(page, 'History');
/** The link of each row in the folder. A folder's name ends in a slash. */
export const names = (page: Page) => objectRows(page).locator('[role=cell]:first-child a');

export const openTab = (page: Page, name: string) => page.getByRole('tab', { name }).click();

/** Chooses an item of the open menu, or of its submenu. */
export async function chooseItem(page: Page, name: string) {
  // The reason why an item is not possible is part of its name, and can mention another item.
  const item = page.getByRole('menuitem', { name: new RegExp(`^${name}`) });
  await page.getByRole('menuitem').first().waitFor();
  if ((await item.count()) === 0) await page.getByRole('menuitem', { name: 'Other actions' }).click();
  await item.click();
}

/** Makes a presigned URL in the open Share dialog. */
export async function createPresignedUrl(page: Page, lifetime = '1 hour') {
  await page.getByLabel('Presigned URL').check();
  await page.getByLabel(lifetime).check();
  await button(page, 'Create and copy link').click();
}

export async function chooseFromMenu(row: Locator, item: string) {
  await row.getByRole('button', { name: /^More actions$|^Actions for / }).click();
  await chooseItem(row.page(), item);
}

/** Types the name that a confirmation asks for, presses its button and waits for it to close. */
export async function confirm(page: Page, typed: string, action: string) {
  await dialog(page).getByLabel(`Type ${typed} to confirm`).fill(typed);
  await button(dialog(page), action).click();
  await expect(dialog(page)).toBeHidden();
}

export async function download(control: Locator) {
  const [file] = await Promise.all([control.page().waitForEvent('download'), control.click()]);
  const text = await readFile(await file.path(), 'utf8');
  // Firefox would add a number to the name of the next download with this name.
  await file.delete();
  return { name: file.suggestedFilename(), text };
}

export function chooseFiles(page: Page, files: Record<string, string | Buffer>) {
  return page.locator('input[type=file][multiple]').setInputFiles(
    Object.entries(files).map(([name, body]) => ({
      name,
      mimeType: 'text/plain',
      buffer: Buffer.from(body),
    })),
  );
}

/** Scrolls a table, which loads as it goes, until the row is there. */
export async function scrollTo(rows: Locator, wanted: Locator) {
  await expect(async () => {
    await rows.first().evaluate((row) => {
      const scroller = row.closest('[role=table]').parentElement;
      scroller.scrollIntoView();
      scroller.scrollBy(0, 1e7);
    });
    await expect(wanted).toBeInViewport({ timeout: 500 });
  }).toPass();
}

export async function signInWith(page: Page, { email, password }: { email: string; password: string }) {
  await page.getByLabel('Email').fill(email);
  await page.getByLabel('Password').fill(password);
  await button(page, 'Sign in').click();
}

/** Gives the browser the sign-in of a user from `newUser`. */
export function become(page: Page, url: string, person: { api: { cookie: string } }) {
  const [name, value] = person.api.cookie.split(/=(.*)/);
  return page.context().addCookies([{ name, value, url }]);
}

/** Ends the sign-in as the next such request leaves. Any sooner, a poll could notice first and cover the page. */
export function expireSignInAt(page: Page, url: RegExp) {
  return page.route(
    url,
    (route) =>
      page
        .context()
        .clearCookies()
        .then(() => route.fallback()),
    { times: 1 },
  );
}

export async function folderAction(page: Page, item: string) {
  await button(page, 'Folder actions').click();
  await chooseItem(page, item);
}

export const bucketTab = (page: Page, name: string) =>
  link(page.getByRole('navigation', { name: 'Bucket', exact: true }), name);
