import { expect, test } from 'vitest';
import { absent, apiClient, signedIn } from '../support/api-client';
import { onLocalStore, onPostgres, refusal, type Stage } from '../support/contract';
import { canFillDisk, fillDisk } from '../support/full-disk';
import { queryPostgres } from '../support/postgres';
import { admin } from '../support/strata';

const patience = { timeout: 30_000 };
const diskIsFull = /disk is full/;

async function readiness({ strata }: Stage) {
  const reply = await fetch(`${strata.url}/api/ready`);
  return { status: reply.status, body: await reply.json() };
}
const notReady = { status: 503, body: { detail: expect.stringMatching(diskIsFull) } };

onLocalStore((stage) => {
  test.skipIf(!canFillDisk)('a full disk is named, and Strata works again once it has room', async () => {
    const bucket = await stage.makeBucket();
    await bucket.put('old', 'old');
    const person = await signedIn(stage.strata.url, admin);
    const save = () => stage.api.put(`${bucket.path}/content?key=new`, { body: 'new', headers: absent });
    const signIn = () => apiClient(stage.strata.url).post('/sign-in', { json: admin });
    // A sign-in that is due for renewal makes even a read write to the database.
    await stage.db
      .updateTable('session')
      .set({ expiresAt: new Date(Date.now() + 3_600_000).toISOString() })
      .execute();

    const free = fillDisk(stage.strata);
    // No write has failed yet, so the probe has to find out by itself.
    await expect.poll(() => readiness(stage), patience).toMatchObject(notReady);
    for (const call of [save, signIn, () => person.get('/me')])
      expect(await call()).toMatchObject(refusal(503, 'unavailable', diskIsFull));
    for (const change of [() => bucket.put('direct', 'x'), () => stage.makeBucket()])
      await expect(change()).rejects.toMatchObject({ name: 'InsufficientStorage' });
    expect((await stage.api.get(`${bucket.path}/objects`)).body.entries).toHaveLength(1);

    free();
    await expect.poll(async () => (await readiness(stage)).status, patience).toBe(200);
    expect([(await save()).status, (await signIn()).status]).toEqual([200, 204]);
    expect(await bucket.contents()).toEqual({ old: 'old', new: 'new' });
    expect((await stage.api.post('/audit/verify')).body).toMatchObject({ intact: true });
  });
});

onPostgres((stage) => {
  test('a PostgreSQL server that cannot add rows is not ready until it can', async () => {
    const bucket = await stage.makeBucket();
    const save = () => stage.api.put(`${bucket.path}/content?key=new`, { body: 'new', headers: absent });
    // The tests share one server, so triggers raise its error. As on a real full disk, updates in place still work.
    await queryPostgres(
      stage.databaseUrl,
      `CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$;
       CREATE TRIGGER no_room BEFORE INSERT ON audit EXECUTE FUNCTION no_room();
       CREATE TRIGGER no_room BEFORE INSERT ON leases EXECUTE FUNCTION no_room()`,
    );
    expect(await save()).toMatchObject(refusal(503, 'unavailable', diskIsFull));
    expect(await readiness(stage)).toMatchObject(notReady);

    await queryPostgres(stage.databaseUrl, 'DROP FUNCTION no_room CASCADE');
    await expect.poll(async () => (await readiness(stage)).status, patience).toBe(200);
    expect((await save()).status).toBe(200);
  });
});
