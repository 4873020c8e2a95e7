import { expect, test } from 'vitest';
import { loggedError } from './log';

test('an error is logged with its causes, and without what would open something', () => {
  const cause = Object.assign(new Error('GET https://s3.example.test/b/k?X-Amz-Signature=SECRET failed'), {
    code: 'ECONNRESET',
    request: { headers: { authorization: 'SECRET' } },
  });
  const text = 'postgres://me:SECRET@db/strata and /api/v1/s/SECRET0123456789abcdef/file?ticket=SECRET';
  const logged = loggedError(new Error(text, { cause }));
  expect(logged).toMatchObject({
    message: 'postgres://…@db/strata and /api/v1/s/…/file?…',
    cause: { code: 'ECONNRESET', message: 'GET https://s3.example.test/b/k?… failed' },
  });
  expect(JSON.stringify(logged)).not.toContain('SECRET');
});
