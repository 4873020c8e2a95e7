import { expect, test } from 'vitest';
import { Connection } from '../connection/connection';
import { newConfig } from '../connection/connection-config';
import { testConnection } from './test-connection';

test('a name that does not resolve fails the first step, and no other is tried', async () => {
  const config = newConfig({
    id: 'a',
    endpoint: 'http://localhost:1',
    accessKeyId: 'k',
    secretAccessKey: 's',
  });
  const noSuchName = () => Promise.reject(Object.assign(new Error(), { code: 'ENOTFOUND' }));
  const { failed, steps } = await testConnection(new Connection(config, undefined, undefined), noSuchName);
  expect(failed).toBe('name');
  expect(steps[0].detail).toMatch(/does not resolve/);
  expect(steps.slice(1).map(({ state }) => state)).toEqual(Array(5).fill('skipped'));
});
