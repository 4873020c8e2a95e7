import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sendSigned } from './test-support/send-signed';
import { outcome, sharedStore } from './test-support/test-store';

const store = sharedStore();

interface Entry {
  key: string;
  id: string;
  /** Absent for a delete marker. */
  body?: string;
}

const byBytes = (a: string, b: string) => Buffer.compare(Buffer.from(a), Buffer.from(b));

// The last two sort one way in UTF-8 and the other in UTF-16.
const letter = fc.constantFrom('a', 'a', '/', '/', '0', '\uff21', '\u{1f4e6}');
const name = (minLength: number, maxLength: number) => fc.string({ unit: letter, minLength, maxLength });
const step = fc.record({
  act: fc.constantFrom(
    'put',
    'put',
    'put',
    'put',
    'delete',
    'delete',
    'purge',
    'Enabled',
    'Enabled',
    'Suspended',
  ),
  pick: fc.nat(99),
});
const view = fc.record({
  prefix: name(0, 1),
  delimiter: fc.constantFrom('', '/', '/', 'a/'),
  after: fc.oneof(fc.constant(''), name(1, 3)),
  size: fc.integer({ min: 1, max: 5 }),
});
type View = typeof view extends fc.Arbitrary<infer Value> ? Value : never;

/** Runs the steps against the store and against a list, newest first, that it returns. */
async function play(Bucket: string, keys: string[], steps: { act: string; pick: number }[]) {
  const { s3 } = store;
  let model: Entry[] = [];
  let versioning: string | undefined;
  for (const [index, { act, pick }] of steps.entries()) {
    const key = keys[pick % keys.length];
    if (act === 'Enabled' || act === 'Suspended') {
      await s3.putBucketVersioning({ Bucket, VersioningConfiguration: { Status: act } });
      versioning = act;
    } else if (act === 'purge') {
      const [gone] = model.splice(pick % (model.length || 1), 1);
      if (gone) await s3.deleteObject({ Bucket, Key: gone.key, VersionId: gone.id });
    } else {
      const body = act === 'put' ? `step ${index}` : undefined;
      const reply = await (body
        ? s3.putObject({ Bucket, Key: key, Body: body })
        : s3.deleteObject({ Bucket, Key: key }));
      if (body) expect(reply.VersionId !== undefined).toBe(versioning === 'Enabled');
      const id = versioning === 'Enabled' ? reply.VersionId! : 'null';
      model = model.filter((entry) => entry.key !== key || entry.id !== id);
      if (body || versioning) model.unshift({ key, id, body });
    }
  }
  return model.toSorted((a, b) => byBytes(a.key, b.key));
}

function expected(entries: Entry[], { prefix, delimiter, after }: View) {
  const rows: Entry[] = [];
  const folders = new Set<string>();
  for (const entry of entries.filter(({ key }) => key.startsWith(prefix))) {
    const [head, ...rest] = delimiter ? entry.key.slice(prefix.length).split(delimiter) : [];
    const folder = rest.length > 0 ? prefix + head + delimiter : undefined;
    if (byBytes(folder ?? entry.key, after) <= 0) continue;
    if (folder) folders.add(folder);
    else rows.push(entry);
  }
  return { rows, folders: [...folders] };
}

async function listLive(Bucket: string, { prefix, delimiter, after, size }: View, version: 1 | 2) {
  const query = { Bucket, Prefix: prefix, Delimiter: delimiter, MaxKeys: size };
  const found = { keys: [] as string[], folders: [] as string[] };
  for (let next: string | undefined, more = true; more;) {
    const v1 = version === 1 ? await store.s3.listObjects({ ...query, Marker: next ?? after }) : undefined;
    const v2 = v1
      ? undefined
      : await store.s3.listObjectsV2({ ...query, StartAfter: after, ContinuationToken: next });
    const { Contents = [], CommonPrefixes = [], IsTruncated } = v1 ?? v2!;
    found.keys.push(...Contents.map(({ Key }) => Key!));
    found.folders.push(...CommonPrefixes.map(({ Prefix }) => Prefix!));
    more = IsTruncated!;
    if (more) expect(Contents.length + CommonPrefixes.length).toBe(size);
    next = v2?.NextContinuationToken ?? v1?.NextMarker ?? found.keys.at(-1);
  }
  return found;
}

/** From the XML itself, because the SDK loses the order between versions and markers. */
async function listHistory(bucket: string, { prefix, delimiter, after, size }: View) {
  const found = { rows: [] as string[], folders: [] as string[] };
  const query = {
    versions: '',
    prefix,
    delimiter,
    'max-keys': `${size}`,
    'key-marker': after,
    'version-id-marker': '',
  };
  for (;;) {
    const { text } = await sendSigned(store.port, { method: 'GET', path: `/${bucket}`, query });
    const rows = text.matchAll(
      /<(Version|DeleteMarker)><Key>(.*?)<\/Key><VersionId>(\w+)<\/VersionId><IsLatest>(\w+)/g,
    );
    found.rows.push(...[...rows].map((match) => match.slice(1).join(' ')));
    found.folders.push(...[...text.matchAll(/<CommonPrefixes><Prefix>(.*?)</g)].map((match) => match[1]));
    if (text.includes('<IsTruncated>false')) return found;
    query['key-marker'] = /<NextKeyMarker>(.*?)</.exec(text)![1];
    query['version-id-marker'] = /<NextVersionIdMarker>(.*?)</.exec(text)?.[1] ?? '';
  }
}

test('reads and paged listings agree with a model after any writes, deletes and versioning changes', async () => {
  const keys = fc.uniqueArray(name(1, 4), { minLength: 3, maxLength: 10 });
  const steps = fc.array(step, { minLength: 15, maxLength: 30 });
  const views = fc.array(view, { minLength: 3, maxLength: 3 });
  const property = fc.asyncProperty(keys, steps, views, async (keys, steps, views) => {
    const Bucket = await store.bucket();
    const model = await play(Bucket, keys, steps);
    const isLatest = (entry: Entry) => model.find(({ key }) => key === entry.key) === entry;
    const live = model.filter((entry) => entry.body && isLatest(entry));

    for (const key of keys) {
      const body = await store.text(Bucket, key).catch((error) => error.name);
      expect(body).toBe(live.find((entry) => entry.key === key)?.body ?? 'NoSuchKey');
    }
    for (const { key, id, body } of model.filter((entry) => entry.body && !isLatest(entry))) {
      expect(await store.text(Bucket, key, id)).toBe(body);
    }
    for (const [index, view] of [{ prefix: '', delimiter: '/', after: '', size: 3 }, ...views].entries()) {
      const current = expected(live, view);
      expect(await listLive(Bucket, view, index % 2 ? 1 : 2)).toEqual({
        keys: current.rows.map(({ key }) => key),
        folders: current.folders,
      });
      const { rows, folders } = expected(model, view);
      const described = rows.map(
        (row) => `${row.body ? 'Version' : 'DeleteMarker'} ${row.key} ${row.id} ${isLatest(row)}`,
      );
      expect(await listHistory(Bucket, view)).toEqual({ rows: described, folders });
    }
  });
  await fc.assert(property, { seed: 20_261_220, numRuns: 20, endOnFailure: true });
});

test('a delete marker answers 404 when current and 405 when named', async () => {
  const object = { Bucket: await store.bucket('versioned'), Key: 'k' };
  await store.s3.putObject({ ...object, Body: 'x' });
  const marker = await store.s3.deleteObject(object);
  for (const [VersionId, statusCode] of [
    [undefined, 404],
    [marker.VersionId, 405],
  ] as const) {
    const error = await store.s3.headObject({ ...object, VersionId }).catch((error) => error);
    const headers = { 'x-amz-delete-marker': 'true', 'x-amz-version-id': marker.VersionId };
    expect(error.$response).toMatchObject({ statusCode, headers });
  }
  expect(await store.s3.deleteObject({ ...object, VersionId: marker.VersionId })).toMatchObject({
    DeleteMarker: true,
  });
  expect(await store.text(object.Bucket, 'k')).toBe('x');
  expect(await outcome(store.s3.getObject({ ...object, VersionId: marker.VersionId }))).toBe(
    '404 NoSuchVersion',
  );
});

test('a version id acts only on its own key, and an empty one on nothing', async () => {
  const Bucket = await store.bucket('versioned');
  const { VersionId } = await store.s3.putObject({ Bucket, Key: 'name', Body: 'x' });
  await store.s3.deleteObject({ Bucket, Key: 'name2', VersionId });
  expect(await outcome(store.s3.deleteObject({ Bucket, Key: 'name', VersionId: '' }))).toBe(
    '400 InvalidArgument',
  );
  expect(await store.text(Bucket, 'name')).toBe('x');
});

test('a listing resumes after a version that has since been deleted', async () => {
  const object = { Bucket: await store.bucket('versioned'), Key: 'k' };
  const ids = [];
  for (const Body of 'abc') ids.unshift((await store.s3.putObject({ ...object, Body })).VersionId);
  await store.s3.deleteObject({ ...object, VersionId: ids[1] });
  const { Versions } = await store.s3.listObjectVersions({
    ...object,
    KeyMarker: 'k',
    VersionIdMarker: ids[1],
  });
  expect(Versions!.map(({ VersionId }) => VersionId)).toEqual([ids[2]]);
});
