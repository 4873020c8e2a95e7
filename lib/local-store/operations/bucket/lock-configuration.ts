import { type LockConfiguration, lockModes } from '@/lib/local-store/rules/object-lock';
import { S3Error } from '@/lib/local-store/s3-error';
import { malformedXml, type XmlElement } from '@/lib/local-store/wire/read-xml';
import type { Reply } from '@/lib/local-store/wire/reply';
import { writeXml } from '@/lib/local-store/wire/write-xml';
import { readSetting, writeSetting } from './bucket-setting';
import type { Call } from '../call';

export function getObjectLockConfiguration(call: Call): Reply {
  const lock = readSetting(call, 'object-lock');
  if (!lock)
    throw new S3Error('ObjectLockConfigurationNotFoundError', 'The bucket does not have object lock.');
  const rule = lock.defaultRetention;
  return {
    xml: writeXml('ObjectLockConfiguration', {
      ObjectLockEnabled: 'Enabled',
      Rule: rule && { DefaultRetention: { Mode: rule.mode, Days: rule.days, Years: rule.years } },
    }),
  };
}

export async function putObjectLockConfiguration(call: Call): Promise<Reply> {
  const document = (await call.payload.xml('ObjectLockConfiguration')).allowing('ObjectLockEnabled', 'Rule');
  document.choice('ObjectLockEnabled', ['Enabled']);
  const rule = document.one('Rule');
  const lock = { defaultRetention: rule && readRule(rule) };
  await writeSetting(call, 'object-lock', lock, () => {
    if (readSetting(call, 'versioning') !== 'Enabled') {
      throw new S3Error('InvalidBucketState', 'Object lock needs versioning to be enabled on the bucket.');
    }
  });
  return {};
}

function readRule(rule: XmlElement): LockConfiguration['defaultRetention'] {
  const retention = rule
    .allowing('DefaultRetention')
    .one('DefaultRetention')
    ?.allowing('Mode', 'Days', 'Years');
  if (!retention) throw malformedXml('Rule lacks DefaultRetention.');
  const mode = retention.choice('Mode', lockModes);
  const days = retention.integer('Days');
  const years = retention.integer('Years');
  if ((days === undefined) === (years === undefined)) throw malformedXml('Give either Days or Years.');
  const length = days ?? (years ?? 0) * 365;
  if (length < 1 || length > 36_500) {
    throw new S3Error('InvalidRetentionPeriod', 'Default retention must be between one day and 100 years.');
  }
  return { mode, days, years };
}
