import { describe, expect, test } from 'vitest';
import { endpointsOf, newConfig } from '../connection-config';
import { refuseLinkLocal, refuseLinkLocalEndpoints, safeLookup } from './link-local';

// Only the checks run here: names come from this table, and nothing opens a socket.
const names = {
  'storage.test': ['10.0.0.5'],
  'inside.test': ['169.254.10.20'],
  'mixed.test': ['10.0.0.5', 'fe80::1%eth0'],
};
async function resolve(hostname) {
  if (!names[hostname]) throw Object.assign(new Error('no such name'), { code: 'ENOTFOUND' });
  return names[hostname].map((address) => ({ address, family: address.includes(':') ? 6 : 4 }));
}
const check = (endpoint) => () => refuseLinkLocal(new URL(endpoint).hostname);

test.each([
  'http://169.254.10.20',
  'http://169.254.10.20.:9000',
  'http://0xa9fe0a14',
  'http://2851998228',
  'http://0251.0376.012.024',
  'http://[::ffff:169.254.10.20]',
  'http://[64:ff9b::169.254.10.20]',
  'http://[fe80::1]',
  'http://[febf::1]',
  'http://[fd00:ec2::20]',
])('%s is refused', (endpoint) => expect(check(endpoint)).toThrow(/link-local/));

test.each([
  'http://127.0.0.1',
  'http://169.253.255.255',
  'http://169.255.0.0',
  'http://[::1]',
  'http://[fec0::1]',
])('%s is allowed', (endpoint) => expect(check(endpoint)).not.toThrow());

describe('on saving', () => {
  const base = { id: 'a', endpoint: 'http://storage.test', accessKeyId: 'k', secretAccessKey: 's' };
  const save = (more) => refuseLinkLocalEndpoints(endpointsOf(newConfig({ ...base, ...more })), resolve);

  test.each(['http://169.254.10.20', 'http://inside.test', 'http://mixed.test'])(
    '%s is refused in every field',
    async (address) => {
      for (const field of [
        { endpoint: address },
        { publicEndpoint: address },
        { role: { arn: 'r', stsEndpoint: address } },
      ])
        await expect(save(field)).rejects.toMatchObject({
          status: 400,
          message: expect.stringMatching(/link-local/),
        });
    },
  );

  test('a name that does not resolve yet is accepted', () =>
    expect(save({ endpoint: 'http://later.test' })).resolves.toBeUndefined());
});

test('a socket’s lookup gives no address once a name has moved to a link-local one', async () => {
  const look = (options) =>
    new Promise((done) => safeLookup(resolve)('moving.test', options, (...answer) => done(answer)));
  names['moving.test'] = ['10.0.0.5'];
  expect(await look({})).toEqual([null, '10.0.0.5', 4]);
  expect(await look({ all: true })).toEqual([null, [{ address: '10.0.0.5', family: 4 }]]);
  names['moving.test'].push('169.254.10.20');
  expect(await look({ all: true })).toMatchObject([
    { message: expect.stringMatching(/moving.test resolves to 169.254.10.20/) },
    [],
  ]);
});
