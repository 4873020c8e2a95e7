import { expect, test } from '../support/fixtures';
import { admin, startStrata } from '../support/strata';
import { button, chooseFiles, dialog, link, signInWith, tray } from './support/screen';

test.describe('signed out', () => {
  test.use({ signIn: false });

  test('the printed link creates the admin, once', { tag: '@main-job' }, async ({ page, backEnd }) => {
    const fresh = await startStrata({
      env: { ...backEnd.env, STRATA_ADMIN_EMAIL: undefined, STRATA_ADMIN_PASSWORD: undefined },
    });
    try {
      const [setupLink] = await fresh.printed(/http\S+\/setup\?token=\S+/);
      await page.goto(fresh.url);
      await expect(page.getByText('This console has no admin yet')).toBeVisible();

      await page.goto(setupLink);
      await page.getByLabel('Name').fill('Admin');
      await page.getByLabel('Email').fill(admin.email);
      await page.getByLabel('Password').fill(admin.password);
      await button(page, 'Create admin').click();
      await expect(page.getByRole('region', { name: backEnd.connection })).toBeVisible();

      await page.goto(setupLink);
      await expect(page.getByRole('heading', { name: 'Already set up' })).toBeVisible();
    } finally {
      await fresh.stop();
    }
  });

  test(
    'signing in returns to the page that was asked for, and signing out ends it',
    { tag: '@any-storage' },
    async ({ page, bucket }) => {
      await bucket.put('a+b/50% & more.txt', 'x');
      await page.goto(bucket.page({ prefix: 'a+b/' }));
      await signInWith(page, { ...admin, password: 'not the password' });
      await expect(page.getByRole('main').getByRole('alert')).toContainText(/password/i);
      await expect(page.getByLabel('Email')).toHaveValue(admin.email);

      await signInWith(page, admin);
      await expect(link(page, '50% & more.txt')).toBeVisible();
      // The sign-in page's CSP names no storage, so this goes straight there only from a page loaded anew.
      const direct = page.waitForResponse(
        (reply) => reply.request().method() === 'PUT' && !reply.url().includes('/api/v1/'),
      );
      await chooseFiles(page, { 'new.txt': 'uploaded' });
      expect((await direct).ok()).toBe(true);

      await page.getByRole('button', { name: /Account/ }).click();
      await page.getByRole('menuitem', { name: 'Sign out' }).click();
      await expect(page).toHaveURL('/sign-in');
      await page.goto(bucket.page());
      await expect(button(page, 'Sign in')).toBeVisible();
    },
  );
});

test('an expired sign-in is renewed in place, keeping the draft and the upload', async ({
  page,
  context,
  bucket,
}) => {
  await bucket.put('notes.txt', 'old');
  await page.goto(bucket.page({ key: 'notes.txt', tab: 'edit' }));
  await page.getByRole('textbox', { name: 'Text' }).fill('my draft');
  await context.clearCookies();
  await chooseFiles(page, { 'new.txt': 'uploaded' });

  await expect(dialog(page)).toContainText('Your sign-in has expired');
  await dialog(page).getByLabel('Password').fill(admin.password);
  await button(dialog(page), 'Sign in').click();
  await expect(tray(page).getByRole('status')).toHaveText('1 uploaded');
  expect(await bucket.text('new.txt')).toBe('uploaded');

  await button(page, 'Save').click();
  await expect.poll(() => bucket.text('notes.txt')).toBe('my draft');
});

test('the theme follows the system until one is chosen', { tag: '@any-storage' }, async ({ page }) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.goto('/');
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');
  await page.getByRole('button', { name: /Account/ }).click();
  await page.getByRole('menuitemradio', { name: 'Light' }).click();
  await page.reload();
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(255, 255, 255)');
});
