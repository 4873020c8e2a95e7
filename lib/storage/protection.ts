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

/** Applies a change and reads it back, because some servers accept a lock and drop it. */
function changeProtection(
  bucket: Bucket,
  ref: ObjectRef,
  part: keyof Protection['states'],
  change: { apply(current: Protection): Promise<unknown>; took(after: Protection): boolean },
): Promise<Protection> {
  return holdKey(bucket, ref.key, async () => {
    const state = await readState(bucket, ref);
    const current = await readProtection(bucket, state);
    if (current.states[part] === 'unsupported') {
      throw new Problem(
        'unsupported',
        'This bucket has no object lock, so it keeps neither retention nor holds.',
      );
    }
    await change.apply(current);
    const after = await readProtection(bucket, state);
    if (after.states[part] !== 'denied' && !change.took(after)) {
      throw new Problem(
        'storage-failed',
        'Storage accepted the change but did not keep it. Do not rely on it.',
      );
    }
    return after;
  });
}

export function setRetention(
  bucket: Bucket,
  ref: ObjectRef,
  wanted: Retention & { bypassGovernance?: boolean },
): Promise<Protection> {
  const { mode, bypassGovernance } = wanted;
  // The SDK sends whole seconds. Rounding up never protects for less time than was asked.
  const until = new Date(Math.ceil(Date.parse(wanted.until) / 1000) * 1000);
  if (until <= new Date()) throw new Problem('invalid', 'Retention must end in the future.');
  return changeProtection(bucket, ref, 'retention', {
    apply: ({ retention }) => {
      refuseIf(
        'locked',
        whyRetentionFixed(retention, { mode, until: until.toISOString() }, new Date(), bypassGovernance),
      );
      return bucket.client.send(
        new PutObjectRetentionCommand({
          ...addressOf(bucket, ref),
          Retention: { Mode: mode, RetainUntilDate: until },
          BypassGovernanceRetention: bypassGovernance || undefined,
        }),
      );
    },
    took: ({ retention }) => retention?.mode === mode && retention.until === until.toISOString(),
  });
}

export function setLegalHold(bucket: Bucket, ref: ObjectRef, on: boolean): Promise<Protection> {
  return changeProtection(bucket, ref, 'legalHold', {
    apply: () =>
      bucket.client.send(
        new PutObjectLegalHoldCommand({
          ...addressOf(bucket, ref),
          LegalHold: { Status: on ? 'ON' : 'OFF' },
        }),
      ),
    took: ({ legalHold }) => legalHold === on,
  });
}
