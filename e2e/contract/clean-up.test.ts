import { expect, onTestFinished, test } from 'vitest';
import { absent, apiClient, signedIn } from '../support/api-client';
import { local, sdkFor } from '../support/back-ends';
import { onPostgres } from '../support/contract';
import { jobsOf } from '../support/jobs';
import { admin, startStrata } from '../support/strata';
import { TestBucket } from '../support/test-bucket';

const daysAgo = (days: number) => new Date(Date.now() - days * 24 * 3600_000).toISOString();

onPostgres((stage) => {
  test('what is old goes, and what is recent or still at work stays', async () => {
    const { api, db } = stage;
    const bucket = await stage.makeBucket();
    await bucket.put('a', 'a');
    const jobs = jobsOf(() => api);
    const change = (table, id, values) => db.updateTable(table).set(values).where('id', '=', id).execute();
    const ids = async (table) =>
      (await db.selectFrom(table).select('id').execute()).map(({ id }) => id).sort();

    const { id: done } = await jobs.run(bucket, { kind: 'metadata', tags: { a: 'b' } });
    await change('jobs', done, { created_at: daysAgo(95), finished_at: daysAgo(91) });
    const job = await db.selectFrom('jobs').selectAll().executeTakeFirstOrThrow();
    const item = await db.selectFrom('job_items').selectAll().executeTakeFirstOrThrow();
    const rows = Array.from({ length: 2100 }, (_, index) => ({ ...item, number: index + 2 }));
    await db.insertInto('job_items').values(rows).execute();
    const open = { finished_at: null };
    const keptJobs = {
      recent: { finished_at: daysAgo(89) },
      paused: { ...open, state: 'paused' },
      running: { ...open, state: 'running' },
      undone: {},
      // With a claim, and a batch that is not due, nothing moves these two on.
      undoing: { ...open, state: 'planning', undo_of: 'undone', holder: 'another replica', expires_at: 9e12 },
    };
    const goneJobs = { unstarted: { ...open, state: 'planned' }, cancelled: { state: 'cancelled' } };

    const upload = async (key: string, size: number, days: number) => {
      const { id } = (await api.post(`${bucket.path}/uploads`, { json: { key, size }, headers: absent }))
        .body;
      if (size === 0) await api.post(`/uploads/${id}/complete`);
      await change('uploads', id, { created_at: daysAgo(days) });
      return id;
    };
    await Promise.all([upload('abandoned', 1, 31), upload('complete', 0, 31)]);
    const keptUpload = await upload('recent', 1, 29);
    await stage.s3.createMultipartUpload(bucket.at('theirs'));

    const zip = async () => (await api.post(`${bucket.path}/archives`, { json: { prefix: '' } })).body.id;
    const keptZip = await zip();
    await change('archives', await zip(), { created_at: daysAgo(1.1) });

    await signedIn(stage.strata.url, admin);
    await db
      .updateTable('session')
      .set({ expiresAt: daysAgo(0.01) })
      .execute();
    const user = await signedIn(stage.strata.url, admin);

    const alert = {
      connection: 'local',
      bucket: bucket.name,
      prefix: '',
      burst: '{}',
      raised_at: daysAgo(400),
    };
    for (const [id, dismissed] of Object.entries({ open: null, recent: daysAgo(29), old: daysAgo(31) }))
      await db
        .insertInto('alerts')
        .values({ ...alert, id, dismissed_at: dismissed })
        .execute();

    await stage.strata.signal('SIGTERM');
    for (const [id, values] of Object.entries({ ...keptJobs, ...goneJobs }))
      await db
        .insertInto('jobs')
        .values({ ...job, id, ...values })
        .execute();
    const batch = { job_id: 'running', first_item: 1, last_item: 1, state: 'waiting', expires_at: 9e12 };
    await db.insertInto('job_batches').values(batch).execute();

    const strata = await startStrata({
      data: stage.strata.data,
      env: { STRATA_DATABASE_URL: stage.databaseUrl },
    });
    onTestFinished(() => strata.stop());
    const left = async () => ({
      jobs: await ids('jobs'),
      uploads: await ids('uploads'),
      zips: await ids('archives'),
      signIns: (await ids('session')).length,
      alerts: await ids('alerts'),
      aborts: await apiClient(strata.url).all('/audit', { actor: 'housekeeping' }),
    });
    await expect.poll(left, { timeout: 30_000 }).toMatchObject({
      jobs: Object.keys(keptJobs).sort(),
      uploads: [keptUpload],
      zips: [keptZip],
      signIns: 1,
      alerts: ['open', 'recent'],
      aborts: [{ action: 'upload.abort', key: 'abandoned' }],
    });
    expect(await db.selectFrom('job_items').select('number').execute()).toEqual([]);
    expect((await apiClient(strata.url, { cookie: user.cookie }).get('/me')).status).toBe(200);
    const stored = new TestBucket(sdkFor(local.access(strata)), 'local', bucket.name);
    expect((await stored.openUploads()).map(({ Key }) => Key)).toEqual(['recent', 'theirs']);
    expect(await stored.keys()).toEqual(['a', 'complete']);
  });
});
