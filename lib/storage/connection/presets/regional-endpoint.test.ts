import { expect, test } from 'vitest';
import { providers } from './providers';
import { originsBehind, regionalEndpoint } from './regional-endpoint';

test.each([
  ['aws', 'https://s3.us-east-1.amazonaws.com', 'https://s3.eu-west-1.amazonaws.com'],
  ['aws', 'https://s3.amazonaws.com', 'https://s3.eu-west-1.amazonaws.com'],
  ['wasabi', 'https://s3.us-east-2.wasabisys.com', 'https://s3.eu-west-1.wasabisys.com'],
  ['aws', 'https://s3.dualstack.us-east-1.amazonaws.com', 'https://s3.dualstack.us-east-1.amazonaws.com'],
  ['aws', 'https://gateway.example.test', 'https://gateway.example.test'],
  ['other', 'https://s3.example.test', 'https://s3.example.test'],
])('on %s, a bucket in eu-west-1 behind %s is at %s', (provider, endpoint, expected) => {
  expect(regionalEndpoint(providers[provider], endpoint, 'eu-west-1')).toBe(expected);
});

test('a page may reach other hosts only where buckets can have them', () => {
  expect(originsBehind(providers.aws, 'https://s3.us-east-1.amazonaws.com')).toContain(
    'https://*.amazonaws.com',
  );
  expect(originsBehind(providers.tigris, 'https://t3.storage.dev')).toContain('https://*.t3.storage.dev');
  expect(originsBehind(providers.minio, 'https://s3.example.test:9000/s3')).toEqual([
    'https://s3.example.test:9000',
  ]);
});
