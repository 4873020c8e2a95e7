import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { sql } from 'kysely';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Database } from '@/lib/db/database';
import { portable } from '../releases/scene';
import { apiClient, signedIn, whatever } from '../support/api-client';
import { local, sdkFor } from '../support/back-ends';
import { refusal } from '../support/contract';
import { jobsOf } from '../support/jobs';
import { freshPostgres, hasPostgres, queryPostgres } from '../support/postgres';
import { scan } from '../support/scans';
import { admin, scratchFolder, startStrata } from '../support/strata';
import { TestBucket } from '../support/test-bucket';

const releases = join(import.meta.dirname, '../releases');

/** Today's build on a copy of what a release left. */
async function startOn(folder: string, kind: 'sqlite' | 'postgres') {
  const data = scratchFolder();
  onTestFinished(() => rmSync(data, { recursive: true, force: true }));
  const unwanted = kind === 'postgres' ? ['--exclude=strata.db*'] : [];
  execFileSync('tar', ['-xzf', join(folder, 'data.tar.gz'), ...unwanted, '-C', data]);
  const url = kind === 'postgres' ? await freshPostgres() : undefined;
  if (url) await queryPostgres(url, gunzipSync(readFileSync(join(folder, 'postgres.sql.gz'))).toString());
  const unset = ['ADMIN_EMAIL', 'ADMIN_PASSWORD', 'STORE_ACCESS_KEY', 'STORE_SECRET_KEY'];
  const strata = await startStrata({
    data,
    env: {
      ...Object.fromEntries(unset.map((name) => [`STRATA_${name}`, undefined])),
      STRATA_DATABASE_URL: url,
      STRATA_KEEP_JOBS_DAYS: '99999',
    },
  });
  onTestFinished(() => strata.stop());

  // The index and the stored connection name the store's address, and a test cannot count on having that port.
  const db = new Database(
    url ? { kind: 'postgres', url } : { kind: 'sqlite', file: join(data, 'strata.db') },
  );
  const { endpoint } = await db.selectFrom('bucket_indexes').select('endpoint').executeTakeFirstOrThrow();
  await db.updateTable('bucket_indexes').set({ endpoint: strata.storeEndpoint }).execute();
  await db
    .updateTable('connections')
    .set({ settings: sql`replace(settings, ${endpoint}, ${strata.storeEndpoint})` })
    .execute();
  await db.destroy();
  return strata;
}

describe.each(readdirSync(releases).filter((name) => /^\d/.test(name)))(
  'the data of release %s',
  (release) => {
    const folder = join(releases, release);
    const kept = JSON.parse(readFileSync(join(folder, 'answers.json'), 'utf8'));

    test.for(['sqlite', 'postgres'] as const)(
      'reads as it did, and works on, with %s',
      async (kind, { skip }) => {
        skip(kind === 'postgres' && !hasPostgres);
        const strata = await startOn(folder, kind);
        const api = apiClient(strata.url);
        for (const [path, answer] of Object.entries(kept.answers))
          expect(portable((await api.get(path)).body, strata), path).toMatchObject(answer);

        expect(await api.all('/audit', { category: 'deletes', q: 'DELETED.txt' })).toHaveLength(1);
        expect(await api.all('/audit', { jobId: kept.job, fold: true })).toMatchObject([
          { startedBy: ['STRATA_ADMIN_TOKEN'], folded: { entries: 3, steps: [{ path: 'site/index.html' }] } },
        ]);

        const bucket = new TestBucket(sdkFor(local.access(strata)), 'local', 'kept');
        expect(await bucket.contents()).toEqual({
          'data/empty': '',
          'data/large.bin': 'x'.repeat(300_000),
          'site/index.html': 'good',
          'site/über uns+.txt': 'ü',
        });
        const byToken = apiClient(strata.url, { authorization: `Bearer ${kept.token}` });
        const [asAdmin, asUser] = await Promise.all(
          [admin, kept.user].map((who) => signedIn(strata.url, who)),
        );
        const content = (key: string) => `${bucket.path}/content?key=${key}`;
        const replies = await Promise.all([
          byToken.get(content('site/index.html')),
          byToken.get(content('data/empty')),
          asUser.get(content('data/empty')),
          asUser.put(content('data/empty'), { body: 'a', headers: whatever }),
        ]);
        expect(replies.map(({ status }) => status)).toEqual([200, 403, 200, 403]);
        const authorization = `Basic ${btoa(`:${kept.share.password}`)}`;
        const download = await fetch(`${strata.url}${kept.share.path}/download`, {
          headers: { authorization },
        });
        expect(await download.text()).toBe('good');
        expect(await asAdmin.delete(`${bucket.path}/object`, { query: kept.held })).toMatchObject(
          refusal(403, 'locked'),
        );

        await jobsOf(() => api).undo({ id: kept.job });
        expect(await bucket.text('site/index.html')).toBe('bad');
        for (const { id } of await api.all('/alerts')) await api.delete(`/alerts/${id}`);
        await scan(api, bucket);
        expect(await api.all('/alerts')).toMatchObject([{ overwritten: 1, keys: ['site/index.html'] }]);
        expect((await api.post('/audit/verify')).body).toMatchObject({ intact: true });
      },
    );
  },
);
