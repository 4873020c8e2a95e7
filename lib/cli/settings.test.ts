import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { readSettings } from './settings';

test('the defaults are loopback, SQLite and the local store on the next port', () => {
  expect(readSettings({}, { STRATA_URL: '' })).toMatchObject({
    host: '127.0.0.1',
    port: 8900,
    data: resolve('strata-data'),
    url: undefined,
    database: { kind: 'sqlite' },
    store: { port: 8901 },
  });
});

test('flags beat the environment, even where its value is bad', () => {
  expect(readSettings({ port: '9000' }, { STRATA_PORT: 'x' })).toMatchObject({
    port: 9000,
    store: { port: 9001 },
  });
  expect(readSettings({ port: '9000' }, { STRATA_STORE_PORT: '7000' }, 'store').store.port).toBe(9000);
});

test('a database URL turns the local store off, unless it is asked for', () => {
  const env = { STRATA_DATABASE_URL: 'postgres://127.0.0.1/strata', STRATA_SECRET: 's'.repeat(32) };
  expect(readSettings({}, env).store).toBeUndefined();
  expect(readSettings({}, { ...env, STRATA_STORE: 'on' }).store).toBeDefined();
});

test('the public address may have a sub-path', () => {
  expect(readSettings({}, { STRATA_URL: 'https://example.test/my_tools/S3-1/' }).url).toBe(
    'https://example.test/my_tools/S3-1',
  );
});

test('a quota is a size in decimal or binary units', () => {
  const quota = (text: string) => readSettings({}, { STRATA_STORE_QUOTA: text }).store.quota;
  expect(['100', '500MB', '1.5 GiB'].map(quota)).toEqual([100, 5e8, 1.5 * 1024 ** 3]);
  for (const text of ['0', '-1GB', '5 apples'])
    expect(() => quota(text)).toThrow('STRATA_STORE_QUOTA is not valid');
});

test.each([
  [{ STRATA_PORT: '70000' }, /^STRATA_PORT /],
  [{ STRATA_LOG_LEVEL: 'loud' }, /^STRATA_LOG_LEVEL .*debug, info/],
  [{ STRATA_METRICS_TOKEN: 'short' }, /^STRATA_METRICS_TOKEN /],
  [{ STRATA_KEEP_JOBS_DAYS: '0' }, /^STRATA_KEEP_JOBS_DAYS /],
  [{ STRATA_STORE: 'yes' }, /^STRATA_STORE .*on or off/],
  [{ STRATA_STORE_PORT: '8900' }, /^STRATA_STORE_PORT /],
  [{ STRATA_URL: 'example.test' }, /^STRATA_URL .*http/],
  ...['/a b', '/a//b', '/a"b', '/$a', '/groß', '/_next', '/a.b'].map(
    (path) => [{ STRATA_URL: `https://example.test${path}` }, /^STRATA_URL .*sub-path/] as const,
  ),
  [{ STRATA_ADMIN_EMAIL: 'admin@example.test' }, /^STRATA_ADMIN_PASSWORD is not set/],
  [{ STRATA_S3_PROVIDER: 'ceph' }, /^STRATA_S3_ENDPOINT is not set/],
  [{ STRATA_S3_PROVIDER: 'unheard-of' }, /^STRATA_S3_PROVIDER .*ceph/],
  [{ STRATA_S3_ENDPOINT: 'http://user:hidden@127.0.0.1' }, /^STRATA_S3_ENDPOINT (?!.*hidden)/],
  [{ STRATA_S3_ADDRESSING: 'dns' }, /^STRATA_S3_ADDRESSING .*path or virtual/],
  [
    {
      STRATA_S3_ENDPOINT: 'http://[::1]:9000',
      STRATA_S3_ACCESS_KEY: 'a',
      STRATA_S3_SECRET_KEY: 'b',
      STRATA_S3_ADDRESSING: 'virtual',
    },
    /^STRATA_S3_ADDRESSING .*::1 is an IP address/,
  ],
])('%j is refused by name', (env, message) => {
  expect(() => readSettings({}, env)).toThrow(message);
});
