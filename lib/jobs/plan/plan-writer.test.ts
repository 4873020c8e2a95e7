import { expect, onTestFinished, test } from 'vitest';
import { openDatabase } from '@/lib/db/database';
import { purgeable, purgeJudge } from '@/lib/model/history/purge';
import { ClaimLost } from '../records/batch-claim';
import { PlanSpool } from './plan-spool';
import { PlanWriter } from './plan-writer';

async function planning() {
  const db = await openDatabase({ kind: 'sqlite', file: ':memory:' });
  onTestFinished(() => db.destroy());
  const claim = { id: 'job', holder: 'this replica' };
  await db
    .insertInto('jobs')
    .values({
      ...claim,
      owner_id: '',
      owner: '',
      request: '{}',
      review: '{}',
      state: 'planning',
      created_at: '',
    })
    .execute();
  const batches = async () =>
    (await db.selectFrom('job_batches').selectAll().orderBy('first_item').execute()).map((batch) => [
      batch.first_item,
      batch.last_item,
    ]);
  return { db, writer: new PlanWriter(db, claim), batches };
}

const row = (key: string, step = 'purge', size = 1) => ({
  key,
  versionId: null,
  action: 'purge',
  size,
  steps: [{ do: step }],
});

test('a batch has up to 64 keys, and never splits one', async () => {
  const { writer, batches } = await planning();
  await writer.add(Array.from({ length: 63 }, (_, n) => row(`key ${n}`)));
  await writer.add(Array.from({ length: 1500 }, () => row('long')));
  await writer.add([row('last')]);
  await writer.finish();
  expect(await batches()).toEqual([
    [1, 1563],
    [1564, 1564],
  ]);
});

test('large copies get batches of their own, and skipped rows get none', async () => {
  const { writer, batches } = await planning();
  await writer.add([row('a', 'copy', 2 ** 30), row('b', 'copy', 2 ** 30)]);
  await writer.finish();
  await writer.add([{ ...row('c'), steps: [] }]);
  await writer.finish();
  expect(await batches()).toEqual([
    [1, 1],
    [2, 2],
  ]);
});

test('a planner whose claim was taken over stores nothing', async () => {
  const { db, writer, batches } = await planning();
  await db.updateTable('jobs').set({ holder: 'another replica' }).execute();
  await writer.add([row('a')]);
  await expect(writer.finish()).rejects.toThrow(ClaimLost);
  expect(await batches()).toEqual([]);
});

test('a long history is purged oldest first, around a shared version and the marker above it', async () => {
  const { db } = await planning();
  const entries = Array.from({ length: 2500 }, (_, n) => ({
    kind: n === 1200 || n === 2400 ? 'marker' : 'version',
    versionId: String(n),
    lastModified: new Date(2500 - n).toISOString(),
  }));
  async function* history() {
    yield* entries;
  }
  const judge = purgeJudge({ what: 'noncurrent' }, [{ shareId: 'share', at: new Date(500).toISOString() }]);
  const isShared = ({ sharedBy }) => sharedBy.length > 0;
  const covered = [];
  for await (const group of purgeable(history(), judge, new PlanSpool(db, 'job'), isShared))
    covered.push(...group);

  const expected = entries.slice(1).filter(({ versionId }) => versionId !== '1200');
  expect(covered.map(({ entry }) => entry)).toEqual(expected.reverse());
  expect(covered.filter(isShared).map(({ entry }) => entry.versionId)).toEqual(['2000']);
  expect(await db.selectFrom('job_spool').selectAll().execute()).toEqual([]);
});
