import { expect, test } from 'vitest';
import { refuseLinkLocalBehindProxy } from './proxy-route';

// Only the check runs here. The names are made up, and nothing opens a socket.
const check = (host: string, resolve) => refuseLinkLocalBehindProxy(new URL(`https://${host}`), resolve);

test('a name that resolves to a link-local address is not handed to the proxy', () =>
  expect(check('inside.test', async () => [{ address: '169.254.10.20', family: 4 }])).rejects.toThrow(
    /inside.test resolves to 169.254.10.20, a link-local address/,
  ));

test('a name that only the proxy can resolve passes, and is not looked up for each request', async () => {
  let lookups = 0;
  const noSuchName = () => Promise.reject(new Error(`no such name (${++lookups})`));
  await check('outside.test', noSuchName);
  await check('outside.test', noSuchName);
  expect(lookups).toBe(1);
});
