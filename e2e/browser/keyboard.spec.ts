import { expect, test } from '../support/fixtures';
import { freshName, TestBucket } from '../support/test-bucket';
import { button, dialog, historyRows, link, panel, toast } from './support/screen';
import { chooseWith } from './support/uploads';

test(
  'the main job needs no mouse, and leaves the browser’s console clean',
  { tag: '@any-storage' },
  async ({ page, s3 }) => {
    const complaints = [];
    page.on(
      'console',
      (message) => ['error', 'warning'].includes(message.type()) && complaints.push(message.text()),
    );
    page.on('pageerror', (error) => complaints.push(error.message));
    const { keyboard } = page;
    /** By Tab or Shift+Tab alone, so that what is outside the tab order fails. */
    const reach = async (target) => {
      const element = await target.elementHandle();
      const way = () =>
        element.evaluate((goal) => {
          const here = document.activeElement;
          return goal === here
            ? undefined
            : goal.compareDocumentPosition(here) & Node.DOCUMENT_POSITION_FOLLOWING
              ? 'Shift+Tab'
              : 'Tab';
        });
      for (let presses = 0, key = await way(); key; key = await way()) {
        expect(++presses, `${target} can be reached`).toBeLessThan(150);
        await keyboard.press(key);
      }
    };
    const press = async (target, key = 'Enter') => {
      await reach(target);
      await keyboard.press(key);
    };
    const type = async (target, text) => {
      await reach(target);
      await keyboard.insertText(text);
    };
    const turnTo = async (name, arrow, steps) => {
      await reach(page.getByRole('tab', { selected: true }));
      for (let step = 0; step < steps; step++) {
        const from = await page.getByRole('tab', { selected: true }).textContent();
        await keyboard.press(arrow);
        await expect(page.getByRole('tab', { selected: true })).not.toHaveText(from);
      }
      await expect(page.getByRole('tab', { selected: true })).toHaveText(name);
    };

    const bucket = new TestBucket(s3, 'local', freshName());
    await page.goto('/');
    await press(link(page, 'Skip to the page'));
    await press(button(page, 'Create bucket').first());
    await type(dialog(page).getByLabel('Name'), bucket.name);
    await press(dialog(page).getByLabel('Object lock'), 'Space');
    await press(button(dialog(page), 'Create bucket'));
    await button(page, 'Upload').waitFor();
    await press(link(page, 'Skip to the page'));
    await chooseWith(page, () => press(button(page, 'Upload')), {
      name: 'a.txt',
      mimeType: 'text/plain',
      buffer: Buffer.from('one'),
    });
    await press(link(page, 'a.txt'));

    await turnTo('Edit', 'ArrowRight', 3);
    await type(page.getByRole('textbox', { name: 'Text' }), 'not ');
    await keyboard.press('Control+s');
    await expect.poll(() => bucket.text('a.txt')).toBe('not one');
    await turnTo('History', 'ArrowLeft', 2);
    await press(button(historyRows(page).nth(1), 'Restore'));
    await expect(historyRows(page)).toHaveCount(3);
    expect(await bucket.text('a.txt')).toBe('one');

    await turnTo('Protection', 'ArrowRight', 1);
    await type(page.getByLabel('Reason'), 'Case 7');
    await keyboard.press('Enter');
    await expect(toast(page, 'Placed the legal hold')).toBeVisible();
    expect((await bucket.head('a.txt')).ObjectLockLegalHoldStatus).toBe('ON');
    await press(button(panel(page), 'Share'));
    await page.getByLabel('Share link').waitFor();
    await press(page.getByLabel('Share link'), 'ArrowRight');
    await press(button(page, 'Create and copy link'));
    expect(await (await fetch(await page.getByLabel('Download link').inputValue())).text()).toBe('one');
    await keyboard.press('Escape');
    await press(button(panel(page), 'Delete'));
    await expect(dialog(page)).toContainText('under a legal hold');
    await press(button(dialog(page), 'Delete'));
    await expect.poll(() => bucket.text('a.txt')).toBeUndefined();
    await press(button(panel(page), 'Undelete'));
    await expect.poll(() => bucket.text('a.txt')).toBe('one');
    expect(complaints.filter((text) => !/status of 404/.test(text))).toEqual([]);
  },
);
