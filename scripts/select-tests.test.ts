import { expect, test, vi } from 'vitest';
import { neededServers } from './needed-servers.mjs';
import { selectTests } from './select-tests.mjs';

test('patterns select files of every kind by a part of their path', () => {
  expect(selectTests(['Select-Tests', './e2e/contract/purge.test.ts', 'purge.spec'])).toEqual({
    unit: ['scripts/select-tests.test.ts'],
    contract: ['e2e/contract/purge.test.ts'],
    browser: ['e2e/browser/purge.spec.ts'],
  });
});

test('a pattern that matches nothing is an error, even beside one that matches', () => {
  expect(() => selectTests(['purge', 'no-such-file'])).toThrow('No test file has "no-such-file" in its path');
});

test.each([
  ['select-tests', []],
  ['contract/command', []],
  ['contract/database', ['postgres']],
  ['contract/probe', ['ceph', 'minio', 'seaweedfs', 'garage']],
  ['contract/minio-setups', ['minio']],
  ['browser/purge', ['ceph']],
  ['browser/uploads', ['ceph', 'minio', 'seaweedfs', 'garage']],
  ['browser/sub-path', ['nginx']],
])('the tests in %s need the servers %j', async (pattern, servers) => {
  // A quick run repeats fewer browser tests on Ceph.
  vi.stubEnv('STRATA_TEST_QUICK', '');
  expect(await neededServers(selectTests([pattern]))).toEqual(servers);
});
