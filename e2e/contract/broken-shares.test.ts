import { expect, test } from 'vitest';
import { onEachBackEnd, refusal } from '../support/contract';
import { moment } from '../support/jobs';
import { share } from '../support/shares';
import { unzip } from '../support/zip';

async function zipOf(link, query = {}) {
  const reply = await link.download(query);
  const files = await unzip(Buffer.from(await reply.arrayBuffer()));
  return {
    disposition: reply.headers.get('content-disposition'),
    texts: Object.fromEntries(Object.entries(files).map(([name, bytes]) => [name, bytes.toString()])),
  };
}

onEachBackEnd((stage) => {
  test('a file whose pinned version was erased is broken for its owner and incomplete for its visitor', async () => {
    stage.needs('versioning');
    const bucket = await stage.makeBucket();
    const versionId = await bucket.put('a', 'first');
    const link = await share(stage.api, bucket, { key: 'a', maxDownloads: 1 });
    await bucket.put('a', 'second');
    expect((await link.now()).missingFiles).toBe(0);
    await bucket.remove('a', versionId);
    expect((await stage.api.all('/shares')).find(({ id }) => id === link.id).missingFiles).toBe(1);
    for (const path of [link.path, `${link.path}/download`])
      expect(await link.visitor.get(path)).toMatchObject(refusal(404, 'not-found', /incomplete/));
    expect(await link.now()).toMatchObject({ state: 'open', missingFiles: 1, downloads: 0 });
  });

  test('a folder as it was says how many files it has lost, and gives nothing in their place', async () => {
    stage.needs('versioning');
    const bucket = await stage.makeBucket();
    await bucket.fill({ 'f/edited': 'a draft', 'f/withdrawn': 'secret', 'f/whole/kept': 'kept' });
    const erased = {
      'f/edited': await bucket.put('f/edited', 'as shared'),
      'f/in/only': await bucket.put('f/in/only', 'as shared'),
      'f/withdrawn': await bucket.remove('f/withdrawn'),
    };
    const link = await share(stage.api, bucket, { prefix: 'f/', at: await moment() });
    expect(link.missingFiles).toBe(0);
    await bucket.put('f/edited', 'later');
    for (const [key, versionId] of Object.entries(erased)) await bucket.remove(key, versionId);

    expect((await link.visitor.all(`${link.path}/entries`)).map(({ path }) => path)).toEqual(['whole/']);
    const download = (path: string) => link.visitor.get(`${link.path}/download`, { query: { path } });
    for (const path of ['edited', 'in/only', 'in/'])
      expect(await download(path)).toMatchObject(refusal(404, 'not-found', /incomplete/));
    expect((await download('withdrawn')).status).toBe(404);
    expect(await zipOf(link)).toEqual({
      disposition: expect.stringContaining('f (incomplete).zip'),
      texts: { 'whole/kept': 'kept', 'INCOMPLETE.txt': expect.stringMatching(/incomplete.*2 files/s) },
    });
    expect((await zipOf(link, { path: 'whole/' })).texts).toEqual({ kept: 'kept' });
    expect((await link.visitor.get(link.path)).body.missingFiles).toBe(2);
    expect((await link.now()).missingFiles).toBe(2);
  });

  test('a folder share from before versions were recorded works, and notices losses from then on', async () => {
    stage.needs('versioning');
    const bucket = await stage.makeBucket();
    const [versionId] = [await bucket.put('a', 'a'), await bucket.put('b', 'b')];
    const link = await share(stage.api, bucket, { prefix: '', at: await moment() });
    for (const table of ['share_checks', 'share_versions'] as const)
      await stage.db.deleteFrom(table).where('share_id', '=', link.id).execute();
    expect((await zipOf(link)).texts).toEqual({ a: 'a', b: 'b' });
    expect((await link.now()).missingFiles).toBe(0);
    await bucket.remove('a', versionId);
    expect((await link.now()).missingFiles).toBe(1);
  });
});
