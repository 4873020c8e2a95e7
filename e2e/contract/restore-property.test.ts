import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { apiClient } from '../support/api-client';
import { onEachStorage, through } from '../support/contract';
import { jobsOf, moment } from '../support/jobs';
import { keepsKey, presetOf } from '../support/kept-keys';
import { startProxy } from '../support/storage-proxy';
import { startStrata } from '../support/strata';
import { TestBucket } from '../support/test-bucket';

const keys = ['a', 'a/b', 'a/b/c', 'a0', 'b c+d', 'dir/x', 'dir/y', 'z'];
const key = fc.constantFrom(...keys);
const operation = fc.oneof(
  {
    weight: 3,
    arbitrary: fc.record({
      key,
      text: fc.constantFrom('one', 'two', 'three'),
      mark: fc.constantFrom('p', 'q'),
    }),
  },
  { weight: 2, arbitrary: fc.record({ key }) },
);
/** Each phase falls into seconds of its own. The first comes before versioning, and so leaves null versions. */
const scenario = fc.record({
  phases: fc.array(fc.array(operation, { minLength: 2, maxLength: 12, size: 'max' }), {
    minLength: 4,
    maxLength: 4,
  }),
  restoreTo: fc.nat(3),
  keepNewer: fc.boolean(),
});

/** Lists as AWS does, in whole seconds so that times tie, and in pages so short that histories span them. */
async function coarseListings({ url, pass, forward, response }) {
  if (!url.searchParams.has('versions')) return pass();
  const reply = await forward();
  let kept = 0;
  let xml = (await text(reply)).replace(/\.\d+Z</g, '.000Z<');
  if (!url.searchParams.has('delimiter'))
    xml = xml.replace(/<(Version|DeleteMarker)>.*?<\/\1>/gs, (entry) => (++kept > 5 ? '' : entry));
  response
    .writeHead(reply.statusCode, { 'content-type': 'application/xml' })
    .end(kept > 5 ? xml.replace('<IsTruncated>false', '<IsTruncated>true') : xml);
}

/** The independent model: play the operations into a map. */
function stateAfter(phases) {
  const state = {};
  for (const { key, ...object } of phases.flat()) {
    if (object.text) state[key] = `${object.text} ${object.mark}`;
    else delete state[key];
  }
  return state;
}

async function stored(bucket) {
  const read = async (key) => [key, `${await bucket.text(key)} ${(await bucket.head(key)).Metadata.mark}`];
  // SeaweedFS goes on listing an object from before versioning after it is deleted.
  const live = Object.entries(await bucket.contents()).flatMap(([key, text]) =>
    text === undefined ? [] : [key],
  );
  return Object.fromEntries(await Promise.all(live.map(read)));
}

onEachStorage((stage) => {
  test('a restore to a random time matches the model, plans nothing a second time, and undoes to the state before', async () => {
    const proxy = await startProxy(() => stage.backEnd.access(stage.strata).endpoint, coarseListings);
    const strata = await startStrata({ env: through(stage, proxy.endpoint) });
    onTestFinished(() => Promise.all([strata.stop(), proxy.close()]));
    const api = apiClient(strata.url);
    const jobs = jobsOf(() => api);

    // The first phase has no versioning.
    const isKept = (key) =>
      keepsKey(stage.backEnd, key, keys) &&
      !(presetOf(stage.backEnd).foldersReplaceObjects && key.startsWith('a/'));
    const scenarios = fc
      .sample(scenario, { seed: 20, numRuns: stage.backEnd.name === 'local' ? 16 : 4 })
      .map(({ phases, ...rest }) => ({
        ...rest,
        phases: phases.map((phase) => phase.filter(({ key }) => isKept(key))),
      }));
    const buckets = await Promise.all(
      scenarios.map(() => TestBucket.create(stage.s3, 'default', { versioning: false })),
    );
    const times = [];
    for (const phase of [0, 1, 2, 3]) {
      await Promise.all(
        buckets.map(async (bucket, index) => {
          for (const { key, text, mark } of scenarios[index].phases[phase])
            await (text ? bucket.put(key, text, { Metadata: { mark } }) : bucket.remove(key));
          if (phase === 0) await bucket.setVersioning('Enabled');
        }),
      );
      times.push(await moment(1000));
    }

    const keysAt = async (bucket, at, prefix = '') => {
      const entries = await api.all(`${bucket.path}/objects`, { prefix, at, limit: 3 });
      const inside = await Promise.all(
        entries.map(({ kind, key }) => (kind === 'folder' ? keysAt(bucket, at, key) : [key])),
      );
      expect(inside).not.toContainEqual([]);
      return inside.flat();
    };
    for (const [index, { phases, restoreTo, keepNewer }] of scenarios.entries()) {
      const [bucket, at, label] = [buckets[index], times[restoreTo], `scenario ${index}`];
      const [before, then] = [stateAfter(phases), stateAfter(phases.slice(0, restoreTo + 1))];
      expect((await keysAt(bucket, at)).sort(), label).toEqual(Object.keys(then).sort());
      const changes = await api.all(`${bucket.path}/changes`, { from: at, limit: 2 });
      const keysThat = (change) =>
        changes.filter((entry) => entry.change === change).map((entry) => entry.key);
      expect(keysThat('added'), label).toEqual(
        Object.keys(before)
          .filter((key) => !(key in then))
          .sort(),
      );
      expect(keysThat('deleted'), label).toEqual(
        Object.keys(then)
          .filter((key) => !(key in before))
          .sort(),
      );

      const entries = await bucket.entryCount();
      const wanted = keepNewer ? { ...before, ...then } : then;
      const differing = Object.keys({ ...before, ...wanted }).filter(
        (key) => before[key] !== wanted[key],
      ).length;
      const restore = await jobs.run(bucket, { kind: 'restore', at, keepNewer });
      expect(
        (await jobs.items(restore)).filter(({ state }) => state !== 'done'),
        label,
      ).toEqual([]);
      expect(await stored(bucket), label).toEqual(wanted);
      expect(restore.counts, label).toEqual({ planned: differing, done: differing, skipped: 0, failed: 0 });
      expect((await jobs.plan(bucket, { kind: 'restore', at, keepNewer })).counts.planned, label).toBe(0);
      await jobs.undo(restore);
      expect(await stored(bucket), label).toEqual(before);
      expect(await bucket.entryCount(), label).toBe(entries + 2 * differing);
    }
  }, 240_000);
});
