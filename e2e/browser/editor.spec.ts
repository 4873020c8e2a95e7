import { gunzipSync, gzipSync } from 'node:zlib';
import type { Page } from '@playwright/test';
import { expect, test } from '../support/fixtures';
import { newUser } from '../support/people';
import { expectAccessible } from './support/accessible';
import { become, button, dialog, expireSignInAt, folderAction, link, openTab, panel } from './support/screen';

const text = (page: Page, name = 'Text') => page.getByRole('textbox', { name, exact: true });
const lines = (page: Page, name?: string) => text(page, name).locator('.cm-line');

async function typeAt(page: Page, where: 'Home' | 'End', typed: string) {
  await text(page).press(`Control+${where}`);
  await page.keyboard.insertText(typed);
}

async function save(page: Page, action = 'Save') {
  await button(page, action).click();
  await expect(button(page, 'Save')).toHaveAccessibleDescription('Nothing has changed.');
}

test('saving changes only what was typed, whatever the file is stored as', async ({ page, bucket }) => {
  const kept = { ContentType: 'text/x-ini', CacheControl: 'no-cache', Metadata: { owner: 'ops' } };
  await bucket.put('app.ini', '\uFEFFname=groß \nport=1\r\n', {
    ...kept,
    Tagging: 'a=b',
    ACL: 'public-read',
  });
  await bucket.put('site.css', gzipSync('a {}'), { ContentEncoding: 'gzip' });
  await bucket.put('wide.txt', Buffer.from('\uFEFF中\r\n', 'utf16le'));
  await bucket.put('latin.txt', Buffer.from('groß und grün\n', 'latin1'));
  await page.goto(bucket.page());
  await link(page, 'app.ini').click();
  await openTab(page, 'Edit');
  await text(page).press('Control+End');
  await page.keyboard.type('x=3\n');
  await save(page);
  await typeAt(page, 'End', 'last');
  await page.keyboard.press('Control+s');
  await expect.poll(() => bucket.text('app.ini')).toBe('\uFEFFname=groß \nport=1\r\nx=3\r\nlast');
  expect(await bucket.head('app.ini')).toMatchObject(kept);
  expect(await bucket.tags('app.ini')).toEqual({ a: 'b' });
  expect(JSON.stringify(await bucket.s3.getObjectAcl(bucket.at('app.ini')))).toContain('AllUsers');

  await link(page, 'site.css').click();
  await expect(lines(page)).toHaveText(['a {}']);
  await typeAt(page, 'Home', 'b, ');
  await save(page);
  expect(gunzipSync(await bucket.bytes('site.css')).toString()).toBe('b, a {}');
  expect((await bucket.head('site.css')).ContentEncoding).toBe('gzip');

  await link(page, 'wide.txt').click();
  await expect(lines(page)).toHaveText(['中', '']);
  await typeAt(page, 'End', '📦\n');
  await save(page);
  expect(await bucket.bytes('wide.txt')).toEqual(Buffer.from('\uFEFF中\r\n📦\r\n', 'utf16le'));

  await link(page, 'latin.txt').click();
  await expect(panel(page).getByText('A guess')).toBeVisible();
  await expect(lines(page).first()).toHaveText('groß und grün');
  await page.getByLabel('Encoding').selectOption('windows-1251');
  await expect(lines(page).first()).toHaveText('groЯ und grьn');
  await typeAt(page, 'End', 'ж中');
  await button(page, 'Save').click();
  await expect(panel(page).getByRole('alert')).toContainText('“中” (U+4E2D) on line 2');
  await text(page).press('Backspace');
  await save(page);
  expect(await bucket.bytes('latin.txt')).toEqual(Buffer.from('groß und grün\n\xE6', 'latin1'));
});

test(
  'two people who edit one file both keep their work',
  { tag: '@main-job' },
  async ({ page, browser, strata, bucket }) => {
    await bucket.put('notes.txt', 'one\ntwo\nthree\nfour\n');
    const colleague = await newUser(strata.url, [{ role: 'editor', connection: bucket.connection }]);
    const other = await browser.newPage({ baseURL: strata.url });
    await become(other, strata.url, colleague);
    await other.goto(bucket.page({ key: 'notes.txt', tab: 'edit' }));
    await typeAt(other, 'End', 'five\n');
    await page.goto(bucket.page({ key: 'notes.txt', tab: 'edit' }));
    await expect(panel(page)).toContainText(`Being edited by ${colleague.email}`);
    await folderAction(page, 'Manage edit locks');
    await button(dialog(page), 'Release').click();
    await expect(dialog(page)).toContainText('Nobody is editing');
    await button(dialog(page), 'Close').click();
    await typeAt(page, 'Home', 'zero\n');
    await save(page);

    await expireSignInAt(other, /\/content\?/);
    await button(other, 'Save').click();
    await dialog(other).getByLabel('Password').fill(colleague.password);
    await button(dialog(other), 'Sign in').click();
    await expect(dialog(other)).toBeHidden();
    await other.reload();
    await expect(panel(other).getByRole('alert')).toContainText('can be merged without conflicts');
    await expect(other.getByRole('listitem', { name: 'Their change at line 1' })).toContainText('zero');
    expect(await bucket.text('notes.txt')).toBe('zero\none\ntwo\nthree\nfour\n');
    await save(other, 'Save the merge');
    expect(await bucket.text('notes.txt')).toBe('zero\none\ntwo\nthree\nfour\nfive\n');
    await other.close();

    await typeAt(page, 'End', 'mine\n');
    await typeAt(page, 'Home', 'my ');
    await bucket.put('notes.txt', 'their zero\r\none\ntwo\nthree\nfour\nfive\n');
    await button(page, 'Save').click();
    await expect(button(page, 'Save the merge')).toHaveAccessibleDescription('Choose for 2 more conflicts.');
    await expectAccessible(page, 'a merge');
    await page.getByRole('group', { name: 'at line 1' }).getByLabel('Keep mine').check();
    await page.getByRole('group', { name: 'at line 6' }).getByLabel('Keep both').check();
    await save(page, 'Save the merge');
    expect(await bucket.text('notes.txt')).toBe('my zero\r\none\ntwo\nthree\nfour\nfive\nmine\n');
  },
);

test('a new file is created, and a draft can replace, give way, or bring back a deleted file', async ({
  page,
  bucket,
}) => {
  await page.goto(bucket.page());
  await folderAction(page, 'New text file');
  await dialog(page).getByLabel('Name').fill('notes.md');
  await button(page, 'Open the editor').click();
  await typeAt(page, 'End', 'start');
  await save(page);
  expect((await bucket.head('notes.md')).ContentType).toBe('text/markdown');

  await typeAt(page, 'End', ' mine');
  await bucket.put('notes.md', 'theirs');
  await button(page, 'Save').click();
  await expect(panel(page).getByRole('alert')).toContainText('Nothing was overwritten');
  await bucket.put('notes.md', 'theirs again');
  await button(page, 'Replace with my draft').click();
  await expect(panel(page)).toContainText('theirs again');
  await save(page, 'Replace with my draft');
  expect(await bucket.text('notes.md')).toBe('start mine');

  await typeAt(page, 'End', ' dropped');
  await bucket.put('notes.md', 'theirs', { Metadata: { owner: 'ops' } });
  await button(page, 'Save').click();
  await expect(button(page, 'Save the merge')).toBeVisible();
  await button(page, 'Discard draft').click();
  await button(dialog(page), 'Discard').click();
  await expect(lines(page)).toHaveText(['theirs']);

  await typeAt(page, 'End', ' and more');
  await bucket.remove('notes.md');
  await button(page, 'Save').click();
  await save(page, 'Create it again');
  expect([await bucket.text('notes.md'), (await bucket.head('notes.md')).Metadata]).toEqual([
    'theirs and more',
    { owner: 'ops' },
  ]);
});

test(
  'two tabs each keep their own draft, and what is not text is refused',
  { tag: '@any-storage' },
  async ({ page, context, bucket }) => {
    await bucket.put('notes.txt', 'start');
    await bucket.put('image.png', Buffer.from([0x89, 0x50, 0, 1]));
    await bucket.put('packed.txt', gzipSync(Buffer.alloc(17 << 20, 'a')), { ContentEncoding: 'gzip' });
    const large = Array.from({ length: 400_000 }, (_, line) => `line ${line} of a long file\r\n`).join('');
    await bucket.put('large.log', large);
    const other = await context.newPage();
    for (const tab of [page, other]) {
      await tab.goto(bucket.page({ key: 'notes.txt', tab: 'edit' }));
      await expect(lines(tab)).toHaveText(['start']);
    }
    await typeAt(other, 'End', ' second');
    await typeAt(page, 'End', ' first');
    await save(page);
    await other.reload();
    await expect(other.getByRole('listitem', { name: 'Conflict' })).toContainText('start second');
    expect(await bucket.text('notes.txt')).toBe('start first');

    for (const [key, reason] of Object.entries({
      'image.png': 'binary file',
      'packed.txt': 'up to 16 MiB',
    })) {
      await link(page, key).click();
      await expect(panel(page)).toContainText(reason);
      await expect(panel(page).getByRole('textbox')).toHaveCount(0);
    }
    expect(large.length).toBeGreaterThan(10 << 20);
    await link(page, 'large.log').click();
    await typeAt(page, 'End', 'the end\n');
    await save(page);
    expect((await bucket.text('large.log')) === `${large}the end\r\n`).toBe(true);
  },
);
