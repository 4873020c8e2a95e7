import { expect, test } from 'vitest';
import { apiClient } from '../support/api-client';
import { onLocalStore, refusal } from '../support/contract';
import { newUser } from '../support/people';

const emptyObjects = (count: number) => `{"keys":[${'{},'.repeat(count)}{}]}`;
const tooManyValues = refusal(413, 'too-large', /values/);

onLocalStore((stage) => {
  test('a body of countless small values is refused before it is parsed, on every kind of route', async () => {
    const bucket = await stage.makeBucket();
    const { api } = await newUser(stage.strata.url, []);
    const body = emptyObjects(5_000_000);
    for (const path of ['/jobs', `${bucket.path}/archives`, `${bucket.path}/existing`])
      expect(await api.post(path, { body }), path).toMatchObject(tooManyValues);
    const small = emptyObjects(300_000);
    expect(await apiClient(stage.strata.url, {}).post('/sign-in', { body: small })).toMatchObject(
      tooManyValues,
    );
    expect(await stage.api.post(`${bucket.path}/batch?prefix=`, { body: `${small}\n` })).toMatchObject(
      tooManyValues,
    );
  });

  test('the largest selection passes validation, whatever its keys look like', async () => {
    const bucket = await stage.makeBucket();
    const names = Array.from({ length: 10_000 }, (_, n) => `${n}\\"${'{},['.repeat(100)}\\`);
    const selection = { keys: names, folders: names.map((name) => `${name}/`) };
    const json = { kind: 'delete', connection: 'local', bucket: bucket.name, ...selection };
    // Rights are checked after the body, and a refusal spares the test a plan of 20,000 lookups.
    const { api } = await newUser(stage.strata.url, []);
    expect(await api.post('/jobs', { json })).toMatchObject(refusal(403, 'forbidden'));
  });
});
