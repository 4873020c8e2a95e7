import type { Effect, KeptCopy, WriteStep } from '@/lib/jobs/records/steps';
import {
  hasOwnId,
  isSameVersion,
  stampOf,
  stampOfHead,
  type VersionStamp,
} from '@/lib/model/history/version-stamp';
import { visibleText } from '@/lib/model/keys';
import { exactUtc } from '@/lib/model/objects/lock';
import { isProblem, Problem } from '@/lib/model/problem';
import { readVersioning } from '@/lib/storage/connection/bucket-versioning';
import type { Bucket } from '@/lib/storage/connection/connection';
import { isUnversionedMarker } from '@/lib/storage/connection/unkept-keys';
import { currentStamp, currentStamps } from '@/lib/storage/read/current-stamps';
import { historyOf } from '@/lib/storage/read/history';
import { listedHistories } from '@/lib/storage/read/listings/listed-histories';
import { findHead } from '@/lib/storage/read/object-state';
import { isKnownToBeSame, isSameContent } from '@/lib/storage/read/same-content';
import type { BatchContext } from '../batch-context';
import { asError, eachStep } from './each-step';

/** A write, with what its row says about the content that it replaces. */
export interface GuardedStep {
  step: WriteStep;
  /** Where that content lives on. */
  keptAs?: KeptCopy;
  /** The confirmed plan said that it is lost. */
  announced: boolean;
}

export const versioningEnded = ({ name }: Bucket): Problem =>
  new Problem('conflict', `Versioning is no longer on in ${name}, so this could not be undone.`);

const notKept = ({ key }: KeptCopy): Problem =>
  new Problem(
    'stale',
    `${visibleText(key)} is gone or has other content, so this may be the only copy. It was left in place.`,
  );

const replacedBy = (step: WriteStep): VersionStamp | null => (step.do === 'edit' ? null : step.expects);

/** Without versioning, a write or delete destroys its key's null version, wherever in the history that lies. */
async function nullVersions(
  bucket: Bucket,
  keys: string[],
): Promise<Map<string, VersionStamp | Error | undefined>> {
  const listed = await listedHistories(bucket, keys, 3);
  return eachStep(bucket, keys, async (key) => {
    try {
      for await (const entry of listed.get(key) ?? historyOf(bucket, key))
        if (entry.kind === 'version' && entry.versionId === 'null') return stampOf(entry);
    } catch (error) {
      if (!isProblem(error, 'unsupported', 'storage-denied')) throw error;
    }
    return undefined;
  });
}

/**
 * Enforces the rule that no step removes the last copy of some content unless its plan said so. One guard serves one
 * group of writes to one bucket, and is asked just before each commit.
 */
export class LastCopyGuard {
  private readonly byKey: Map<string, GuardedStep>;
  private nullVersions: Awaited<ReturnType<typeof nullVersions>> = new Map();
  /** For moved content: the version at its new place that was found to have it. */
  private readonly verified = new Map<GuardedStep, VersionStamp | Error>();
  /** The null versions that only versioning protects from a write that was let through. */
  private readonly atRisk = new Map<string, VersionStamp>();
  private versioningHasEnded = false;
  private nextCheck: Promise<boolean> | undefined;
  private lastCheck: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly bucket: Bucket,
    private readonly versioning: BatchContext['versioning']['source'],
    steps: GuardedStep[],
    private readonly buckets: BatchContext['buckets'],
  ) {
    this.byKey = new Map(steps.map((guarded) => [guarded.step.key, guarded]));
  }

  /** The keys where content lives on. Their leases keep Strata's other writers from removing it at the same moment. */
  get keptPlaces(): [Bucket, string][] {
    return [...this.byKey.values()].flatMap(({ keptAs }): [Bucket, string][] =>
      keptAs ? [[this.buckets[keptAs.in], keptAs.key]] : [],
    );
  }

  /** Does the slow reads, before any lease is held. */
  async prepare(): Promise<void> {
    if (this.versioning !== 'off' && this.versioning !== 'unsupported')
      this.nullVersions = await nullVersions(this.bucket, [...this.byKey.keys()]);
    for (const side of ['source', 'target'] as const) {
      const moved = [...this.byKey.values()].flatMap((guarded) =>
        guarded.keptAs?.mustBeCurrent && guarded.keptAs.in === side
          ? [{ guarded, kept: guarded.keptAs }]
          : [],
      );
      const current = await currentStamps(
        this.buckets[side],
        moved.map(({ kept }) => kept.key),
      );
      const results = await eachStep(this.bucket, moved, async ({ guarded, kept }) => {
        const found = current.get(kept.key);
        if (!found || !(await this.hasContentOf(guarded.step, kept, found))) throw notKept(kept);
        return found;
      });
      for (const [{ guarded }, result] of results) this.verified.set(guarded, result);
    }
  }

  async beforeCommit(key: string): Promise<void> {
    const guarded = this.byKey.get(key);
    if (!guarded) throw new Error('A job wrote a key that is not in its plan.');
    if (this.versioningHasEnded) throw versioningEnded(this.bucket);
    const { step, keptAs, announced } = guarded;
    if (keptAs?.mustBeCurrent) await this.requireStillThere(guarded, keptAs);

    const replaced = replacedBy(step);
    const replacesNull = replaced !== null && !hasOwnId(replaced);
    const endangered = replacesNull ? replaced : this.nullVersions.get(key);
    if (endangered instanceof Error) throw endangered;
    if (!endangered || (replacesNull && (announced || keptAs?.mustBeCurrent))) return;
    if (this.versioning === 'enabled' && isUnversionedMarker(this.bucket.connection.provider, key)) {
      if (endangered.size > 0)
        throw new Problem(
          'stale',
          'This server keeps no versions of a key that ends in a slash, so its content would be lost.',
        );
    } else if (this.versioning === 'enabled') {
      if (!(await this.isStillVersioned())) throw versioningEnded(this.bucket);
      this.atRisk.set(key, endangered);
    } else if (replacesNull && keptAs) await this.requireKept(step, keptAs);
    else if (!(await this.carriesOn(step, endangered))) {
      throw new Problem(
        'stale',
        `Versioning is not on in ${this.bucket.name}, so this would permanently remove a version that the plan did not list. Turn versioning on, and plan again.`,
      );
    }
  }

  /** Versioning can be suspended while a request is on its way. This finds what such requests destroyed. */
  async reportLosses(effects: Map<string, Effect>): Promise<void> {
    const keys = [...this.atRisk.keys()].filter((key) => effects.has(key));
    const wroteNull = [...effects.values()].some(
      ({ made, markerId, written }) =>
        !hasOwnId({ versionId: made?.versionId ?? markerId ?? written ?? null }),
    );
    if (keys.length === 0 || (!wroteNull && (await this.isStillVersioned().catch(() => false)))) return;
    const found = await nullVersions(this.bucket, keys).catch(asError);
    for (const [key, effect] of effects) {
      const [before, now] = [this.atRisk.get(key), found instanceof Error ? found : found.get(key)];
      if (before && now instanceof Error)
        effect.warning = `The change was made, but the history could not be checked. ${now.message}`;
      else if (before && !(now instanceof Error) && now?.etag !== before.etag)
        effect.loss = `Versioning was suspended while this change was in progress, so storage permanently destroyed the version written at ${exactUtc(before.lastModified)}.`;
    }
  }

  /** Callers share a request only if it is sent after they have asked. */
  private isStillVersioned(): Promise<boolean> {
    if (!this.nextCheck) {
      this.nextCheck = this.lastCheck.then(async () => {
        this.nextCheck = undefined;
        if ((await readVersioning(this.bucket)) !== 'enabled') this.versioningHasEnded = true;
        return !this.versioningHasEnded;
      });
      this.lastCheck = this.nextCheck.catch(() => undefined);
    }
    return this.nextCheck;
  }

  /** Whether the write puts the content of the null version back in its place. */
  private async carriesOn(step: WriteStep, endangered: VersionStamp): Promise<boolean> {
    if (step.do === 'edit') return isSameVersion(endangered, await currentStamp(this.bucket, step.key));
    if (step.do !== 'copy') return false;
    const { in: side, key, version } = step.from;
    return isKnownToBeSame(
      [this.buckets[side], { key, ...version }],
      [this.bucket, { key: step.key, ...endangered }],
    );
  }

  private async hasContentOf(step: WriteStep, kept: KeptCopy, found: VersionStamp): Promise<boolean> {
    const replaced = replacedBy(step);
    if (!replaced) return true;
    // A null version is addressed by its key alone while it is current, which works on every server.
    const address = (version: VersionStamp): VersionStamp =>
      hasOwnId(version) ? version : { ...version, versionId: null };
    return isSameContent(
      [this.bucket, { ...address(replaced), key: step.key }],
      [this.buckets[kept.in], { ...(kept.mustBeCurrent ? address(found) : found), key: kept.key }],
    );
  }

  private async requireStillThere(guarded: GuardedStep, kept: KeptCopy): Promise<void> {
    const verified = this.verified.get(guarded);
    if (verified instanceof Error) throw verified;
    // A listing can name a version that is gone, so the last word belongs to the object itself.
    const head = await findHead(this.buckets[kept.in], { key: kept.key });
    if (!verified || head?.etag !== verified.etag || head.size !== verified.size) throw notKept(kept);
  }

  /** The original may be in the history by now, or have been written again. */
  private async requireKept(step: WriteStep, kept: KeptCopy): Promise<void> {
    for (const versionId of new Set([undefined, kept.version?.versionId ?? undefined])) {
      const head = await findHead(this.buckets[kept.in], { key: kept.key, versionId });
      const isItself = kept.in === step.in && kept.key === step.key && head && !hasOwnId(head);
      if (head && !isItself && (await this.hasContentOf(step, kept, stampOfHead(head)))) return;
    }
    throw notKept(kept);
  }
}
