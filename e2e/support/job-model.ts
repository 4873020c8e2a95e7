import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import type { ApiClient } from './api-client';
import { jobsOf, moment, to } from './jobs';
import { type Interceptor, isChange, loseReply, type Passage, s3Error } from './storage-proxy';
import type { TestBucket } from './test-bucket';

interface Entry {
  key: string;
  id: string;
  latest: boolean;
  /** Every outside write has bytes of its own, so an ETag names a content. A marker has none. */
  content?: string;
}

const contentsOf = (entries: Entry[]) => new Set(entries.flatMap(({ content }) => content ?? []));
const currentAt = (entries: Entry[], name: string) =>
  entries.find((entry) => entry.key === name && entry.latest)?.content;
const signature = (entries: Entry[], name: string) =>
  JSON.stringify(entries.filter((entry) => entry.key === name).map(({ id, content }) => [id, content]));
const fileName = (name: string) => name.split('/')[1];

/** Plays one sequence on one bucket, and checks storage after every step. It knows nothing of how jobs work inside. */
export class JobModel {
  readonly log: string[] = [];
  readonly tally = { jobsRun: 0, rowsDone: 0, halfDone: 0, undosRun: 0, announcedLosses: 0 };
  private readonly jobs;
  private readonly known = [];
  private readonly times: string[] = [];
  private writes = 0;
  private interceptor: Interceptor | undefined;

  constructor(
    private readonly api: ApiClient,
    private readonly bucket: TestBucket,
  ) {
    this.jobs = jobsOf(() => api);
  }

  /** For the proxy between the console and this bucket. */
  readonly handle = (passage: Passage) =>
    this.interceptor && isChange(passage) ? this.interceptor(passage) : passage.pass();

  async play(steps) {
    for (const name of ['a/x', 'a/y', 'a/z', 'b/x', 'b/y', 'c/z'])
      await this.bucket.put(name, `content ${++this.writes}`);
    for (const next of steps) {
      this.times.push(await moment());
      this.log.push(JSON.stringify(next));
      await this.take(next).catch(async (error) => {
        const stored = (await this.snapshot()).map((entry) => JSON.stringify(entry));
        error.message = [error.message, 'Steps:', ...this.log, `In ${this.bucket.name}:`, ...stored].join(
          '\n',
        );
        throw error;
      });
    }
  }

  private async snapshot(): Promise<Entry[]> {
    const page = await this.bucket.s3.listObjectVersions({ Bucket: this.bucket.name });
    assert(!page.IsTruncated);
    const { Versions = [], DeleteMarkers = [] } = page;
    // Ceph can go on listing a null version that a null marker has destroyed.
    const exists = (version) =>
      !DeleteMarkers.some(({ Key, VersionId }) => Key === version.Key && VersionId === version.VersionId);
    // SeaweedFS marks a null version from before versioning as the latest too.
    const all = [...Versions.filter(exists), ...DeleteMarkers];
    const isLatest = (entry) =>
      entry.IsLatest &&
      !(
        entry.VersionId === 'null' &&
        all.some((other) => other !== entry && other.Key === entry.Key && other.IsLatest)
      );
    return all.map((entry) => ({
      key: entry.Key,
      id: entry.VersionId,
      latest: isLatest(entry),
      content: entry.ETag,
    }));
  }

  private async take(next) {
    const { bucket, jobs } = this;
    const pickJob = (...states) => {
      const fitting = this.known.filter(({ job }) => states.includes(job.state));
      return fitting.at(-1 - (next.recent % fitting.length));
    };
    const lastRows = this.known.findLast(({ depth }) => depth === 0)?.rows ?? [];
    const name = next.key ?? lastRows[next.pick % lastRows.length]?.key ?? 'a/x';
    switch (next.do) {
      case 'put':
        return void (await bucket.put(name, `content ${++this.writes}`));
      case 'remove':
        return void (await bucket.remove(name));
      case 'erase': {
        const old = (await this.snapshot()).filter(({ latest, content }) => content && !latest);
        const entry = old[next.pick % old.length];
        return void (entry && (await bucket.remove(entry.key, entry.id)));
      }
      case 'versioning':
        return void (await bucket.setVersioning(next.status));
      case 'start':
        return this.run(pickJob('planned', 'paused'), 'start', next.trouble);
      case 'retry':
        return this.run(
          this.known.findLast(({ job }) => job.counts.failed > 0),
          'retry',
          next.trouble,
        );
      case 'undo': {
        const undone = pickJob('done', 'cancelled');
        return undone && this.plan(await jobs.act(undone.job, 'undo'), next, undone);
      }
      default: {
        const { do: kind, from: prefix, onConflict, what } = next;
        const destination = next.to && to(bucket, { prefix: next.to === prefix ? 'd/' : next.to });
        const at = kind === 'restore' ? this.times[next.pick % this.times.length] : undefined;
        return this.plan(
          await jobs.create(bucket, { kind, prefix, to: destination, onConflict, what, at }),
          next,
        );
      }
    }
  }

  private async settled(job) {
    for (;;) {
      const now = await this.jobs.read(job);
      if (now.state !== 'planning' && now.state !== 'running' && !now.stopping) return now;
      await pause(15);
    }
  }

  private async plan({ status, body }, next, undone?) {
    if (status === 409) return void this.log.push(`  refused: ${body.detail}`);
    assert.equal(status, 201, body.detail);
    const [job, entries] = [await this.settled(body), await this.snapshot()];
    if (job.state === 'failed' && /Another undo/.test(job.error)) return;
    assert.equal(job.state, 'planned', job.error);
    const rows = await this.jobs.items(job);
    const depth = undone ? undone.depth + 1 : 0;
    const moves = ['move', 'copy'].includes(job.request.kind);
    // Taking a copy or a move back has no reason to lose anything, so confirming it excuses nothing.
    const losing = rows.filter(
      ({ state, action }) => state === 'planned' && (moves ? depth > 1 || action === 'replace' : true),
    );
    const named = entries.filter((entry) =>
      losing.some(({ action, key: name, to: target, versionId }) =>
        action === 'purge'
          ? entry.key === name && entry.id === versionId
          : entry.latest && entry.key === (action === 'replace' ? target : name),
      ),
    );
    const known = { job, rows, depth, atPlan: entries, named: contentsOf(named) };
    this.known.push(known);
    if (next.startNow) await this.run(known, 'start', next.trouble);
  }

  private troubleFor(job, { faults, event, atChange }, pending: Promise<unknown>[]): Interceptor {
    const seen = new Set<string>();
    let [changes, happening] = [0, undefined];
    return async (passage) => {
      const { request, response, url } = passage;
      if (++changes === atChange && event === 'suspend') happening = this.bucket.setVersioning('Suspended');
      else if (changes === atChange && event !== 'none') pending.push(this.jobs.act(job, event));
      await happening;
      const name = `${request.method} ${url.pathname.replace(/^\/[^/]*/, '')}`;
      const unlucky = createHash('sha256').update(`${this.times.length} ${name}`).digest()[0] % 2 === 0;
      if (faults === 'refuse deletes' ? request.method === 'DELETE' : faults === 'refuse some' && unlucky)
        return s3Error(response, 403, 'AccessDenied');
      const first = !seen.has(name) && seen.add(name);
      return faults === 'lose replies' && first ? loseReply(passage) : passage.pass();
    };
  }

  private async run(known, verb: string, troubleWanted) {
    if (!known) return;
    const before = await this.snapshot();
    const pending = [];
    this.interceptor = this.troubleFor(known.job, troubleWanted, pending);
    const { irreversible, bucket } = known.job;
    const reply = await this.jobs.act(
      known.job,
      verb,
      verb === 'start' && irreversible ? { confirm: bucket } : {},
    );
    assert([200, 409].includes(reply.status), reply.body.detail);
    await this.settled(known.job);
    await Promise.all(pending);
    known.job = await this.settled(known.job);
    this.interceptor = undefined;

    const [after, rows] = [await this.snapshot(), await this.jobs.items(known.job)];
    const touched = rows.filter(
      (row, index) => row.state !== known.rows[index].state || (verb === 'retry' && row.state === 'failed'),
    );
    known.rows = rows;
    const described = rows.map((row) => `${row.key} ${row.action} ${row.state} ${row.reason ?? ''}`.trim());
    this.log.push(`  ${known.job.kind} ${known.job.request.kind} ${reply.status}: ${described.join('; ')}`);
    this.checkNothingVanished(known, before, after, touched);
    this.checkCounts(known, before, after, touched);
    this.tally.jobsRun++;
    this.tally.undosRun += Number(known.depth > 0);
    this.tally.rowsDone += touched.filter(({ state }) => state === 'done').length;
    this.tally.halfDone += touched.filter(({ reason }) => /first step/.test(reason)).length;
  }

  private checkNothingVanished({ job, depth, named }, before: Entry[], after: Entry[], touched) {
    const left = contentsOf(after);
    // A request that was on its way when versioning was suspended cannot be called back, but it must be reported.
    const reported = touched.filter(({ reason }) => /permanently destroyed/.test(reason));
    for (const { key: name, content } of before) {
      if (!content || left.has(content)) continue;
      if (reported.some((row) => fileName(row.key) === fileName(name))) continue;
      assert(job.irreversible && named.has(content), `The content of ${name} vanished unannounced.`);
      this.tally.announcedLosses++;
    }
    if (job.request.kind !== 'move' || depth > 1) return;
    const visible = contentsOf(after.filter(({ latest }) => latest));
    for (const { key: name, content, latest } of before) {
      if (content && latest)
        assert(visible.has(content) || named.has(content), `The file at ${name} is no longer anywhere.`);
    }
  }

  private checkCounts({ job, rows, depth, atPlan }, before: Entry[], after: Entry[], touched) {
    const count = (state) => rows.filter((row) => row.state === state).length;
    assert.deepEqual(job.counts, {
      planned: rows.length,
      done: count('done'),
      skipped: count('skipped'),
      failed: count('failed'),
    });
    if (job.state === 'done') assert.equal(count('planned'), 0);

    const acted = touched.filter(
      ({ state, reason }) => state === 'done' || /first step|destroyed/.test(reason),
    );
    const explains = (row, name) =>
      depth > 0 ? fileName(row.key) === fileName(name) : [row.key, row.to].includes(name);
    for (const name of new Set([...before, ...after].map((entry) => entry.key))) {
      if (signature(before, name) !== signature(after, name))
        assert(
          acted.some((row) => explains(row, name)),
          `${name} changed, and no row says so.`,
        );
    }

    for (const { state, action, key: name, to: target, versionId } of touched) {
      const isThere = (entries: Entry[]) =>
        entries.find((entry) => entry.key === name && entry.id === versionId);
      if (action === 'purge' && state !== 'done')
        assert.equal(
          Boolean(isThere(after)),
          Boolean(isThere(before)),
          `${name} was purged, and its row denies it.`,
        );
      if (state !== 'done') continue;
      const said = `The row for ${name} says that "${action}" is done.`;
      if (action === 'purge') assert(!isThere(after), said);
      else if (action === 'delete' || action === 'remove')
        assert.equal(currentAt(after, name), undefined, said);
      else if (depth === 0) {
        if (job.kind === 'move') assert.equal(currentAt(after, name), undefined, said);
        assert.equal(currentAt(after, target ?? name), isThere(atPlan).content, said);
      }
    }
  }
}
