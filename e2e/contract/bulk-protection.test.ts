import { expect, test } from 'vitest';
import { onEachStorage, refusal } from '../support/contract';
import { jobsOf, to } from '../support/jobs';
import { newToken } from '../support/people';

const inDays = (days: number) => new Date(Math.floor(Date.now() / 1000 + days * 86_400) * 1000).toISOString();

onEachStorage((stage) => {
  const jobs = jobsOf(() => stage.api);

  async function records() {
    const bucket = await stage.makeBucket({ objectLock: true });
    const ids = {
      old: ['r/a', await bucket.put('r/a', 'old')],
      a: ['r/a', await bucket.put('r/a', 'new')],
      b: ['r/b', await bucket.put('r/b', 'b')],
      gone: ['r/gone', await bucket.put('r/gone', 'gone')],
      outside: ['rr', await bucket.put('rr', 'outside')],
    };
    await bucket.remove('r/gone');
    const each = async (read) =>
      Object.fromEntries(
        await Promise.all(
          Object.entries(ids).map(async ([name, id]) => [name, read(await bucket.head(...id))]),
        ),
      );
    return {
      bucket,
      hold: (name) =>
        stage.s3.putObjectLegalHold({ ...bucket.at(...ids[name]), LegalHold: { Status: 'ON' } }),
      retain: (name, until) =>
        stage.s3.putObjectRetention({
          ...bucket.at(...ids[name]),
          Retention: { Mode: 'GOVERNANCE', RetainUntilDate: new Date(until) },
        }),
      held: async () =>
        Object.entries(await each((head) => head.ObjectLockLegalHoldStatus)).flatMap(([name, on]) =>
          on === 'ON' ? name : [],
        ),
      retained: () =>
        each(({ ObjectLockRetainUntilDate: end }) =>
          end > Date.now() + 60_000 ? end.toISOString() : undefined,
        ),
    };
  }

  test('undoing a bulk hold lifts only the holds that it placed, and the reason is on record', async () => {
    const { bucket, hold, held } = await records();
    await hold('b');
    const planned = await jobs.plan(bucket, {
      kind: 'legal-hold',
      prefix: 'r/',
      on: true,
      allVersions: true,
      reason: 'Case 7',
    });
    await hold('old');
    const job = await jobs.finish(planned);
    expect(job.counts).toEqual({ planned: 4, done: 2, skipped: 2, failed: 0 });
    expect(await held()).toEqual(['old', 'a', 'b', 'gone']);
    await expect
      .poll(async () =>
        (await stage.api.all('/audit', { bucket: bucket.name, action: 'job.row.lock' })).map(
          ({ detail }) => detail,
        ),
      )
      .toEqual(Array(2).fill(expect.stringContaining('Legal hold placed. Reason: Case 7')));
    await jobs.undo(job);
    expect(await held()).toEqual(['old', 'b']);
  });

  test('bulk retention covers current versions, shortens none unasked, and an admin can undo it', async () => {
    const { bucket, retain, retained } = await records();
    const [soon, later] = [inDays(1), inDays(2)];
    await retain('b', later);
    const request = { kind: 'retention', prefix: 'r/', mode: 'GOVERNANCE', until: soon };
    const job = await jobs.run(bucket, request);
    expect(await jobs.rows(job)).toEqual(['r/a retain done', 'r/b retain skipped']);
    expect(await retained()).toEqual({ a: soon, b: later });
    const shortened = await jobs.run(bucket, { ...request, bypassGovernance: true });
    expect(await retained()).toEqual({ a: soon, b: soon });
    await jobs.undo(shortened);
    await jobs.undo(job);
    expect(await retained()).toEqual({ b: later });
  });

  test('a manager raises governance to compliance only with the name typed, and an editor not at all', async () => {
    const { bucket, retain } = await records();
    await retain('a', inDays(0.01));
    const as = async (role) => {
      const { api } = await newToken(stage.strata.url, [
        { role, connection: bucket.connection, bucket: bucket.name, prefix: 'r/' },
      ]);
      return jobsOf(() => api);
    };
    const request = { kind: 'retention', keys: ['r/a'], mode: 'COMPLIANCE', until: inDays(0.02) };
    expect(await (await as('editor')).create(bucket, request)).toMatchObject(refusal(403, 'forbidden'));
    const manager = await as('manager');
    expect(await manager.create(bucket, { ...request, bypassGovernance: true })).toMatchObject(
      refusal(403, 'forbidden', /admin/),
    );
    const job = await manager.plan(bucket, request);
    expect(await manager.act(job, 'start')).toMatchObject(
      refusal(400, 'invalid', /Nobody can delete.*minutes from now/),
    );
    await manager.finish(job);
    expect((await bucket.head('r/a')).ObjectLockMode).toBe('COMPLIANCE');
  });

  test('a copy gets the lock that was asked for, and a bucket without object lock is refused first', async () => {
    const [plain, vault] = [await stage.makeBucket(), await stage.makeBucket({ objectLock: true })];
    await plain.put('a', 'text');
    const lock = { retention: { mode: 'GOVERNANCE', until: inDays(1) }, legalHold: true };
    await jobs.run(plain, { kind: 'copy', to: to(vault), ...lock });
    expect(await vault.head('a')).toMatchObject({
      ObjectLockLegalHoldStatus: 'ON',
      ObjectLockRetainUntilDate: new Date(lock.retention.until),
    });
    const unsupported = refusal(501, 'unsupported', /no object lock/);
    expect(await jobs.create(vault, { kind: 'copy', to: to(plain), ...lock })).toMatchObject(unsupported);
    expect(await jobs.create(plain, { kind: 'legal-hold', on: true })).toMatchObject(unsupported);
  });

  test('the report tells held, retained, lapsing and unprotected apart, in pages and as CSV', async () => {
    const { bucket, hold, retain } = await records();
    await Promise.all([hold('old'), retain('a', inDays(90)), retain('b', inDays(3))]);
    const report = async (allVersions) =>
      (await stage.api.all(`${bucket.path}/protection`, { prefix: 'r/', allVersions, limit: 2 })).map(
        ({ key, status }) => `${key} ${status}`,
      );
    expect(await report(true)).toEqual(['r/a retained', 'r/a held', 'r/b lapsing', 'r/gone unprotected']);
    expect(await report(false)).toEqual(['r/a retained', 'r/b lapsing']);
    await bucket.put('=cmd', 'x');
    const lines = (await stage.api.get(`${bucket.path}/protection/export`)).bytes
      .toString()
      .trim()
      .split('\r\n');
    expect(lines.slice(1, 4)).toEqual([
      expect.stringMatching(/^'=cmd,.*,unprotected,false,,$/),
      expect.stringMatching(/^r\/a,.*,retained,false,GOVERNANCE,\d{4}-/),
      expect.stringMatching(/^r\/b,.*,lapsing,/),
    ]);
  });
});
