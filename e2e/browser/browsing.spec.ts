import { expect, test } from '../support/fixtures';
import { expectAccessible } from './support/accessible';
import { png } from './support/sample-media';
import { button, dialog, folderAction, link, names, objectRows, panel, toast } from './support/screen';

// The other files run with less motion.
test.use({ contextOptions: { reducedMotion: 'no-preference' } });

test(
  'the keyboard, the typed path and the command menu lead everywhere',
  { tag: '@any-storage' },
  async ({ page, bucket, makeBucket }) => {
    const other = await makeBucket();
    await other.put('far/a b+c%20.txt', 'far away');
    await bucket.fill({
      'docs/a.txt': 'first text',
      'docs/b.txt': 'the second text',
      'docs/c.txt': '3',
      'top.txt': '',
    });
    await page.goto(bucket.page());
    const press = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await expect(names(page)).toHaveText(['docs/', 'top.txt']);
    await press('ArrowDown', 'Enter');
    await expect(link(page, 'a.txt')).toBeFocused();
    await press('Space');
    await expect(panel(page)).toContainText('first text');
    await press('ArrowDown', 'Space');
    await expect(panel(page)).toContainText('the second text');
    await press('Escape', 'Shift+ArrowDown');
    await expect(page.getByText('2 selected')).toBeVisible();
    await press('Control+a', 'Control+a');
    await expect(page.getByText('Everything in this folder', { exact: true })).toBeVisible();
    await press('Escape', '/', 'b');
    await expect(names(page)).toHaveText(['b.txt']);
    await press('Escape', 'Escape');
    await expect(names(page)).toHaveCount(3);
    await button(page, 'Size').click();
    await expect(names(page)).toHaveText(['b.txt', 'a.txt', 'c.txt']);
    await folderAction(page, 'Add to favourites');
    await expect(link(page.getByRole('group', { name: 'Favourites' }), 'docs/')).toBeVisible();
    await press('Backspace');
    await expect(names(page)).toHaveText(['docs/', 'top.txt']);
    await press('?');
    await expect(dialog(page)).toContainText('Go to the parent folder');
    await press('Escape');
    await expect(dialog(page)).toBeHidden();

    const visit = async (path: string) => {
      await press('g');
      await page.getByRole('textbox', { name: 'Path' }).fill(path);
      await press('Enter');
    };
    await visit('s3://no-such-bucket/x');
    await expect(page.getByText('There is no bucket named no-such-bucket')).toBeVisible();
    await press('Escape');
    await visit('docs');
    await expect(names(page)).toHaveText(['a.txt', 'b.txt', 'c.txt']);
    await visit(`s3://${other.name}/far/a b+c%20.txt`);
    await expect(panel(page).getByRole('heading', { level: 2 })).toHaveText('a b+c%20.txt');

    await press('Control+k');
    await expect(dialog(page).getByRole('group', { name: 'Recent' })).toContainText(
      `${bucket.name}/docs/b.txt`,
    );
    await expectAccessible(page, 'the command menu');
    await press('Enter');
    await expect(names(page)).toHaveText(['a.txt', 'b.txt', 'c.txt']);
    await press('Control+k');
    await dialog(page).getByRole('combobox').fill('remove fav');
    await press('Enter');
    await expect(page.getByRole('group', { name: 'Favourites' })).toBeHidden();
  },
);

test(
  'a step taken before the router has caught up never brings back the folder before',
  { tag: '@any-storage' },
  async ({ page, bucket }) => {
    await bucket.fill({ 'docs/a.txt': 'first text', 'top.txt': '' });
    await page.goto(bucket.page());
    await link(page, 'docs/').click();
    await expect(names(page)).toHaveText(['a.txt']);
    // The router renders in slices, and a slow processor makes many. Each round steps in after more of them.
    const slow = await page.context().newCDPSession(page);
    for (const slices of [1, 2, 3, 5, 8]) {
      await page.goBack();
      await expect(names(page)).toHaveText(['docs/', 'top.txt']);
      await slow.send('Emulation.setCPUThrottlingRate', { rate: 4 });
      const shown = await page.evaluate(async (count) => {
        const rows = () => [...document.querySelectorAll<HTMLElement>('.row-link')];
        rows()[0].click();
        for (let done = 0; done < count; done++) {
          const { port1, port2 } = new MessageChannel();
          await new Promise((resolve) => {
            port1.onmessage = resolve;
            port2.postMessage(null);
          });
        }
        rows()[0].click();
        await Promise.resolve();
        return rows().map((row) => row.textContent);
      }, slices);
      await slow.send('Emulation.setCPUThrottlingRate', { rate: 1 });
      expect(shown, `after ${slices} slices`).toEqual(['a.txt']);
      await button(page, 'Close the panel').waitFor();
      await page.goBack();
      await expect(panel(page)).toBeHidden();
    }
  },
);

test(
  'a row’s menu stays open while its folder is read anew',
  { tag: '@any-storage' },
  async ({ page, bucket }) => {
    await bucket.put('b.txt', 'b');
    await page.goto(bucket.page());
    await objectRows(page).click({ button: 'right' });
    await bucket.put('a.txt', 'a');
    await expect
      .poll(async () => {
        await page.evaluate(() => dispatchEvent(new Event('visibilitychange')));
        return names(page).count();
      })
      .toBe(2);
    await expect(page.getByRole('menu')).toBeVisible();
    await page.getByRole('menuitem', { name: 'Rename' }).click();
    await expect(dialog(page)).toContainText('Rename b.txt');
  },
);

test('rows move by dragging and by their menu, and images show as thumbnails', async ({ page, bucket }) => {
  await bucket.fill({ 'a.txt': 'a', 'b.txt': 'b', 'in/b.txt': 'taken', 'photo.png': await png(page, 40) });
  await page.goto(bucket.page());
  const row = (name: string) => objectRows(page).filter({ hasText: name });
  await row('a.txt').dragTo(row('in/'));
  await expect(toast(page, 'Moved a.txt to in/')).toBeVisible();
  expect(await bucket.keys()).toEqual(['b.txt', 'in/a.txt', 'in/b.txt', 'photo.png']);
  await button(toast(page, 'Moved a.txt'), 'Undo').click();
  await expect(names(page)).toHaveText(['in/', 'a.txt', 'b.txt', 'photo.png']);
  await page.getByLabel('Select a.txt').check();
  await link(page, 'b.txt').click({ modifiers: ['Shift'] });
  await row('b.txt').dragTo(row('in/'));
  await expect(toast(page, 'Moved 1 of 2 objects')).toBeVisible();
  expect([await bucket.text('b.txt'), await bucket.text('in/b.txt'), await bucket.text('in/a.txt')]).toEqual([
    'b',
    'taken',
    'a',
  ]);

  await row('b.txt').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Rename' }).click();
  await expect(dialog(page)).toContainText('Rename b.txt');
  await button(page, 'Cancel').click();
  await button(page, 'Show thumbnails').click();
  await expect(page.getByRole('list', { name: 'Objects' }).locator('img')).toHaveJSProperty(
    'naturalWidth',
    40,
  );
  await expectAccessible(page, 'the grid');
});
