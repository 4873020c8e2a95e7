import { isDeepStrictEqual } from 'node:util';
import {
  GetObjectLegalHoldCommand,
  GetObjectRetentionCommand,
  PutObjectLegalHoldCommand,
  PutObjectRetentionCommand,
} from '@aws-sdk/client-s3';
import { whyRetentionFixed } from '@/lib/model/lock';
import { Problem, refuseIf } from '@/lib/model/problem';
import type { SettingState } from '@/lib/model/schemas/common';
import type { ObjectRef, Retention } from '@/lib/model/schemas/object';
import type { Bucket } from './connection';
import { holdKey } from './guarded-write';
import { addressOf, type ObjectState, readState } from './object-state';
import { readSetting } from './setting';

export interface Protection {
  retention: Retention | null;
  legalHold: boolean | null;
  states: { retention: SettingState; legalHold: SettingState };
}

/** Asks for each lock by itself: a HEAD leaves both out without a word when the keys may not read them. */
export async function readProtection(bucket: Bucket, state: ObjectState): Promise<Protection> {
  const address = addressOf(bucket, state);
  const [retention, hold] = await Promise.all([
    readSetting(async () => {
      const { Mode, RetainUntilDate } =
        (await bucket.client.send(new GetObjectRetentionCommand(address))).Retention ?? {};
      return Mode && RetainUntilDate && { mode: Mode, until: RetainUntilDate.toISOString() };
    }),
    readSetting(
      async () => (await bucket.client.send(new GetObjectLegalHoldCommand(address))).LegalHold?.Status,
    ),
  ]);
  return {
    retention: retention.value ?? null,
    legalHold: hold.state === 'denied' ? null : hold.value === 'ON',
    states: { retention: retention.state, legalHold: hold.state },
  };
}

export interface Lock {
  retention?: Retention;
  legalHold?: boolean;
  bypassGovernance?: boolean;
}

/** The SDK sends whole seconds. Rounding up never protects for less time than was asked. */
export function retentionEnd({ until }: Retention): Date {
  const end = new Date(Math.ceil(Date.parse(until) / 1000) * 1000);
  if (end <= new Date()) throw new Problem('invalid', 'Retention must end in the future.');
  return end;
}

/** Sets whatever of a lock a version lacks, and reads it back, because some servers accept a lock and drop it. */
export async function ensureLock(
  bucket: Bucket,
  state: ObjectState,
  { legalHold, bypassGovernance, ...lock }: Lock,
): Promise<Protection> {
  const retention = lock.retention && {
    mode: lock.retention.mode,
    until: retentionEnd(lock.retention).toISOString(),
  };
  const lacksRetention = (found: Protection): boolean =>
    retention !== undefined && !isDeepStrictEqual(found.retention, retention);
  const lacksHold = (found: Protection): boolean => legalHold !== undefined && found.legalHold !== legalHold;

  const before = await readProtection(bucket, state);
  if (before.states[retention ? 'retention' : 'legalHold'] === 'unsupported') {
    throw new Problem(
      'unsupported',
      'This bucket has no object lock, so it keeps neither retention nor holds.',
    );
  }
  if (!lacksRetention(before) && !lacksHold(before)) return before;
  const address = addressOf(bucket, state);
  if (lacksHold(before)) {
    await bucket.client.send(
      new PutObjectLegalHoldCommand({ ...address, LegalHold: { Status: legalHold ? 'ON' : 'OFF' } }),
    );
  }
  if (retention && lacksRetention(before)) {
    refuseIf('locked', whyRetentionFixed(before.retention, retention, new Date(), bypassGovernance));
    const Retention = { Mode: retention.mode, RetainUntilDate: new Date(retention.until) };
    await bucket.client.send(
      new PutObjectRetentionCommand({
        ...address,
        Retention,
        BypassGovernanceRetention: bypassGovernance || undefined,
      }),
    );
  }

  const after = await readProtection(bucket, state);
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
  return holdKey(bucket, ref.key, async () => ensureLock(bucket, await readState(bucket, ref), lock));
}
