import { GetObjectLockConfigurationCommand } from '@aws-sdk/client-s3';
import type { BucketDetails } from '@/lib/model/schemas/bucket';
import type { Bucket } from './connection';
import { failureCode, readSetting } from './optional-read';

export async function readObjectLock(
  bucket: Bucket,
): Promise<Pick<BucketDetails, 'objectLock' | 'defaultRetention'> & { code?: string }> {
  if (bucket.connection.provider.lacks.includes('object lock')) return { objectLock: 'unsupported' };
  const read = await readSetting(async () => {
    const reply = await bucket.client.send(new GetObjectLockConfigurationCommand({ Bucket: bucket.name }));
    return reply.ObjectLockConfiguration?.ObjectLockEnabled ? reply.ObjectLockConfiguration : undefined;
  });
  const { state, value } = read;
  if (state !== 'set') return { objectLock: state === 'unset' ? 'off' : state, code: failureCode(read) };
  const rule = value.Rule?.DefaultRetention;
  const eventHold = rule?.DefaultEventHold && {
    days: rule.DefaultEventHold.Days,
    years: rule.DefaultEventHold.Years,
  };
  return {
    objectLock: 'enabled',
    defaultRetention: rule?.Mode && { mode: rule.Mode, days: rule.Days, years: rule.Years, eventHold },
  };
}
