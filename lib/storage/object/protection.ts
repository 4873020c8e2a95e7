import { isDeepStrictEqual } from 'node:util';
import {
  GetObjectLegalHoldCommand,
  GetObjectRetentionCommand,
  PutObjectLegalHoldCommand,
  PutObjectRetentionCommand,
} from '@aws-sdk/client-s3';
import { activeRetention, whyEventHeld, whyRetentionFixed } from '@/lib/model/objects/lock';
import { isProblem, Problem, refuseIf } from '@/lib/model/problem';
import type { Period, SettingState } from '@/lib/model/schemas/common';
import type { ObjectRef, Retention } from '@/lib/model/schemas/object';
import { isUnreadable } from '@/lib/model/unreadable';
import type { Bucket } from '../connection/connection';
import { failureCode, readSetting } from '../connection/optional-read';
import { readObjectLock } from '../connection/read-object-lock';
import { addressOf, type ObjectState, readState } from '../read/object-state';
import { withKeyLease } from './key-leases';

export interface Protection {
  retention: Retention | null;
  legalHold: boolean | null;
  eventHold?: Period;
  states: { retention: SettingState; legalHold: SettingState };
  codes: { retention?: string; legalHold?: string };
}

type Version = Pick<ObjectState, 'key' | 'versionId'>;

const lockedBuckets = new WeakSet<Bucket>();

/** SeaweedFS keeps and shows a hold in a bucket without object lock, and deletes the held version all the same. */
async function cannotEnforceLocks(bucket: Bucket): Promise<boolean> {
  if (bucket.connection.provider.refusesLocksWithoutObjectLock || lockedBuckets.has(bucket)) return false;
  const { objectLock } = await readObjectLock(bucket);
  if (objectLock === 'enabled') lockedBuckets.add(bucket);
  return objectLock === 'off' || objectLock === 'unsupported';
}

/** Requests each lock separately, because a HEAD silently omits both when the keys may not read them. */
export async function readProtection(bucket: Bucket, state: Version): Promise<Protection> {
  if (await cannotEnforceLocks(bucket))
    return {
      retention: null,
      legalHold: false,
      states: { retention: 'unsupported', legalHold: 'unsupported' },
      codes: {},
    };
  const address = addressOf(bucket, state);
  const [retention, hold] = await Promise.all([
    readSetting(async () => {
      const { Mode, RetainUntilDate, EventHold, EventHoldDuration } =
        (await bucket.client.send(new GetObjectRetentionCommand(address))).Retention ?? {};
      const fixed = Mode && RetainUntilDate && { mode: Mode, until: RetainUntilDate.toISOString() };
      const eventHold =
        EventHold === 'ON' ? { days: EventHoldDuration?.Days, years: EventHoldDuration?.Years } : undefined;
      return (fixed ?? eventHold) && { fixed, eventHold };
    }),
    readSetting(
      async () => (await bucket.client.send(new GetObjectLegalHoldCommand(address))).LegalHold?.Status,
    ),
  ]);
  return {
    retention: retention.value?.fixed ?? null,
    eventHold: retention.value?.eventHold,
    legalHold: isUnreadable(hold.state) ? null : hold.value === 'ON',
    states: { retention: retention.state, legalHold: hold.state },
    codes: { retention: failureCode(retention), legalHold: failureCode(hold) },
  };
}

export interface Lock {
  /** Null clears it. */
  retention?: Retention | null;
  legalHold?: boolean;
  bypassGovernance?: boolean;
}

/** The SDK sends whole seconds. Rounding up never protects for less time than was asked. */
export function retentionEnd({ until }: Retention): Date {
  const end = new Date(Math.ceil(Date.parse(until) / 1000) * 1000);
  if (end <= new Date()) throw new Problem('invalid', 'Retention must end in the future.');
  return end;
}

/** Ceph refuses an empty retention, so there it is cut down to this. */
const shortestMs = 2000;

/** Returns the retention that storage should show from now on. */
async function putRetention(
  bucket: Bucket,
  version: Version,
  retention: Retention | null,
  bypass: boolean,
): Promise<Retention | null> {
  try {
    await bucket.client.send(
      new PutObjectRetentionCommand({
        ...addressOf(bucket, version),
        Retention: retention ? { Mode: retention.mode, RetainUntilDate: new Date(retention.until) } : {},
        BypassGovernanceRetention: bypass || undefined,
      }),
    );
    return retention;
  } catch (error) {
    if (retention || !isProblem(error) || error.storage?.status !== 400) throw error;
    const until = new Date(Date.now() + shortestMs).toISOString();
    return putRetention(bucket, version, inWholeSeconds({ mode: 'GOVERNANCE', until }), bypass);
  }
}

export function inWholeSeconds(retention: Retention): Retention {
  return { mode: retention.mode, until: retentionEnd(retention).toISOString() };
}

export const noObjectLock = (): Problem =>
  new Problem('unsupported', 'This bucket has no object lock, so it keeps neither retention nor holds.');

/** Sets whatever of a lock a version lacks, and reads it back, because some servers accept a lock and drop it. */
export async function ensureLock(
  bucket: Bucket,
  state: Version,
  { legalHold, bypassGovernance = false, ...lock }: Lock,
): Promise<Protection> {
  let retention = lock.retention && inWholeSeconds(lock.retention);
  const lacksRetention = (found: Protection): boolean =>
    retention === null
      ? isUnreadable(found.states.retention) || activeRetention(found.retention, new Date()) !== undefined
      : retention !== undefined && !isDeepStrictEqual(found.retention, retention);
  const lacksHold = (found: Protection): boolean => legalHold !== undefined && found.legalHold !== legalHold;

  const before = await readProtection(bucket, state);
  if (before.states[retention === undefined ? 'legalHold' : 'retention'] === 'unsupported')
    throw noObjectLock();
  if (retention === null || lacksRetention(before)) refuseIf('locked', whyEventHeld(before));
  if (!lacksRetention(before) && !lacksHold(before)) return before;
  if (lacksHold(before)) {
    await bucket.client.send(
      new PutObjectLegalHoldCommand({
        ...addressOf(bucket, state),
        LegalHold: { Status: legalHold ? 'ON' : 'OFF' },
      }),
    );
  }
  if (retention !== undefined && lacksRetention(before)) {
    refuseIf('locked', whyRetentionFixed(before.retention, retention, new Date(), bypassGovernance));
    // Storage counts even a raise to compliance as a bypass.
    const raises = before.retention?.mode === 'GOVERNANCE' && retention?.mode === 'COMPLIANCE';
    retention = await putRetention(bucket, state, retention, bypassGovernance || raises);
  }

  const after = await readProtection(bucket, state);
  const unconfirmed =
    (lacksRetention(after) && after.codes.retention) || (lacksHold(after) && after.codes.legalHold);
  if (unconfirmed) {
    throw new Problem(
      'storage-failed',
      `Storage accepted the change, but answered the check of it with ${unconfirmed}. Do not rely on it yet.`,
    );
  }
  if (
    (lacksRetention(after) && after.states.retention !== 'denied') ||
    (lacksHold(after) && after.states.legalHold !== 'denied')
  ) {
    throw new Problem(
      'storage-failed',
      'Storage accepted the change but did not keep it. Do not rely on it.',
    );
  }
  return after;
}

export function setLock(bucket: Bucket, ref: ObjectRef, lock: Lock): Promise<Protection> {
  return withKeyLease(bucket, ref.key, async () => ensureLock(bucket, await readState(bucket, ref), lock));
}
