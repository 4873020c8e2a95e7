import { expect, test } from 'vitest';
import { onEachStorage, refusal } from '../support/contract';
import { jobsOf, moment, to } from '../support/jobs';

const files = {
  'in/a.txt': 'a',
  'in/keep.txt': 'k',
  'in/keep.txt.bak': 'b',
  'in/old/c.txt': 'c',
  'in/older/d.txt': 'd',
};
const scope = { prefix: 'in/', except: { keys: ['in/keep.txt'], folders: ['in/old/'] } };
const covered = ['in/a.txt', 'in/keep.txt.bak', 'in/older/d.txt'];

onEachStorage((stage) => {
  const jobs = jobsOf(() => stage.api);

  test('every kind of job, and a ZIP, leaves out exactly what `except` names', async () => {
    const bucket = await stage.makeBucket({ objectLock: true });
    const before = await moment();
    await bucket.fill(files);
    const planned = async (request) =>
      (await jobs.items(await jobs.plan(bucket, { ...scope, ...request }))).map(({ key }) => key).sort();
    for (const request of [
      { kind: 'delete' },
      { kind: 'copy', to: to(bucket, { prefix: 'out/' }) },
      { kind: 'metadata', metadata: { a: 'b' } },
      { kind: 'legal-hold', on: true },
      { kind: 'restore', at: before },
      { kind: 'purge', what: 'all' },
    ])
      expect(await planned(request), request.kind).toEqual(covered);
    expect((await stage.api.post(`${bucket.path}/archives`, { json: scope })).body.files).toBe(3);
    for (const key of Object.keys(files)) await bucket.remove(key);
    expect(await planned({ kind: 'undelete' })).toEqual(covered);
  });

  test('everything else can move into a subfolder that is left out, and back', async () => {
    const bucket = await stage.makeBucket();
    await bucket.fill(files);
    const into = (prefix: string) => ({ ...scope, kind: 'move', to: to(bucket, { prefix }) });
    expect(await jobs.create(bucket, into('in/older/'))).toMatchObject(
      refusal(400, 'invalid', /into itself/),
    );
    const moved = await jobs.run(bucket, into('in/old/'));
    expect(await bucket.keys()).toEqual([
      'in/keep.txt',
      'in/old/a.txt',
      'in/old/c.txt',
      'in/old/keep.txt.bak',
      'in/old/older/d.txt',
    ]);
    await jobs.undo(moved);
    expect(await bucket.contents()).toEqual(files);
    expect(
      await jobs.create(bucket, { kind: 'purge', what: 'all', deleteBucket: true, except: scope.except }),
    ).toMatchObject(refusal(400, 'invalid', /left out/));
  });
});
