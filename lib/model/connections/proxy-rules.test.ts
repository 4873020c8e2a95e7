import { expect, test } from 'vitest';
import { chooseProxy, readProxyRules } from './proxy-rules';

const proxyOf = (env, url: string) => chooseProxy(readProxyRules(env), new URL(url))?.href;

test('each scheme has its own variable, and the lower-case form wins unless it is empty', () => {
  const env = {
    HTTPS_PROXY: 'upper.test:1',
    https_proxy: 'lower.test:2',
    HTTP_PROXY: 'https://plain.test',
    http_proxy: '',
  };
  expect(proxyOf(env, 'https://s3.test')).toBe('http://lower.test:2/');
  expect(proxyOf(env, 'http://s3.test')).toBe('https://plain.test/');
  expect(proxyOf({ HTTPS_PROXY: 'proxy.test' }, 'http://s3.test')).toBeUndefined();
});

test.each([
  ['*', 'https://s3.test', true],
  ['other.test, S3.test', 'https://s3.test', true],
  ['s3.test', 'https://bucket.s3.test.', true],
  ['.s3.test', 'https://s3.test', true],
  ['*.s3.test', 'https://bucket.s3.test', true],
  ['s3.test', 'https://not-s3.test', false],
  ['s3.test:443', 'https://s3.test', true],
  ['s3.test:9000', 'https://s3.test', false],
  ['10.0.0.0/8', 'https://10.1.2.3:9000', true],
  ['10.0.0.0/8', 'https://11.1.2.3', false],
  ['2.3', 'https://10.1.2.3', false],
  ['::1', 'https://[::1]:9000', true],
  ['[::1]:9000', 'https://[::1]:9000', true],
  ['[::1]:9001', 'https://[::1]:9000', false],
  ['fd00::/8', 'https://[fd12::1]', true],
  ['', 'https://localhost', false],
])('NO_PROXY=%s lets %s go direct: %s', (NO_PROXY, url, direct) =>
  expect(proxyOf({ HTTPS_PROXY: 'proxy.test', NO_PROXY }, url)).toBe(
    direct ? undefined : 'http://proxy.test/',
  ),
);

test.each([
  'socks5://me:hidden@proxy.test',
  'http://me:hidden@proxy.test:port',
  'http://me:hidden%@proxy.test',
])('%s is refused by the variable’s name, without the password', (https_proxy) =>
  expect(() => readProxyRules({ https_proxy })).toThrow(/^https_proxy is not valid\.(?!.*hidden)/),
);
