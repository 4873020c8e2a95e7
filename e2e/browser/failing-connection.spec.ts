import { expect, test } from '../support/fixtures';
import { admin, startStrata } from '../support/strata';
import { button } from './support/screen';

test.use({ signIn: false });

test('a connection with wrong keys shows storage’s answer, and the other still works', async ({
  page,
  backEnd,
  strata,
}) => {
  const { endpoint, accessKeyId } = backEnd.access(strata);
  const env = {
    STRATA_S3_ENDPOINT: endpoint,
    STRATA_S3_ACCESS_KEY: accessKeyId,
    STRATA_S3_SECRET_KEY: 'not-the-secret',
  };
  const other = await startStrata({ env });
  try {
    await page.goto(other.url);
    await page.getByLabel('Email').fill(admin.email);
    await page.getByLabel('Password').fill(admin.password);
    await button(page, 'Sign in').click();

    const failure = page.getByRole('region', { name: 'Needs attention' }).getByRole('alert');
    await expect(failure).toContainText(/buckets on default .*secret/);
    await failure.getByText('What storage answered').click();
    await expect(failure.getByText('SignatureDoesNotMatch', { exact: true })).toBeVisible();
    await expect(page.getByRole('region', { name: 'local' })).toContainText('No buckets yet');
  } finally {
    await other.stop();
  }
});
