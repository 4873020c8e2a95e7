import { readFileSync } from 'node:fs';
import { visibleText } from '@/lib/model/keys';
import { expect, test } from '../support/fixtures';
import { button, download, link, names, panel } from './support/screen';

const keys: string[] = JSON.parse(
  readFileSync(new URL('../support/awkward-keys.json', import.meta.url), 'utf8'),
);
const exactly = (text: string) => new RegExp(`^${text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}$`);

// Tall enough for every row, since only the rows in sight are drawn.
test.use({ viewport: { width: 1440, height: 1300 } });

test('every awkward key lists, opens, downloads and deletes as itself', async ({ page, bucket, backEnd }) => {
  test.slow();
  await bucket.fill(Object.fromEntries(keys.map((key) => [key, key.endsWith('/') ? '' : `holds ${key}`])));
  const left = new Set(keys);
  const row = (label: string) => names(page).filter({ hasText: exactly(label) });
  await page.goto(bucket.page());

  for (const key of keys) {
    await test.step(JSON.stringify(key.slice(0, 40)), async () => {
      const folders = key.split('/');
      const name = folders.pop();
      await link(page.getByRole('navigation', { name: 'Path' }), bucket.name).click();
      for (const folder of folders) await row(`${visibleText(folder) || '(no name)'}/`).click();
      await (name ? row(visibleText(name)) : link(page, 'Folder marker')).click();
      expect(new URL(page.url()).searchParams.get('key')).toBe(key);

      // The address alone has to lead back to it. Storage has no part in reading an address, so once is enough.
      if (backEnd.name === 'local') await page.reload();
      await expect(panel(page).getByRole('definition').first()).toHaveText(exactly(visibleText(key)));
      expect((await download(link(panel(page), 'Download'))).text).toBe(name ? `holds ${key}` : '');

      await button(panel(page), 'Delete').click();
      await expect(button(panel(page), 'Undelete')).toBeVisible();
      left.delete(key);
      expect(new Set(await bucket.keys())).toEqual(left);
    });
  }
});
