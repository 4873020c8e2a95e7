import { notImplemented, S3Error } from '@/lib/local-store/s3-error';
import type { Reply } from '@/lib/local-store/wire/reply';
import { writeXml } from '@/lib/local-store/wire/write-xml';
import { readSetting, writeSetting } from './bucket-setting';
import type { Call } from '../call';

export function getBucketVersioning(call: Call): Reply {
  const status = readSetting(call, 'versioning');
  return { xml: writeXml('VersioningConfiguration', { Status: status }) };
}

export async function putBucketVersioning(call: Call): Promise<Reply> {
  const document = (await call.payload.xml('VersioningConfiguration')).allowing('Status', 'MfaDelete');
  if ((document.text('MfaDelete') ?? 'Disabled') !== 'Disabled') throw notImplemented('MFA delete');
  const status = document.choice('Status', ['Enabled', 'Suspended']);
  await writeSetting(call, 'versioning', status, () => {
    if (status === 'Suspended' && readSetting(call, 'object-lock')) {
      throw new S3Error('InvalidBucketState', 'Versioning cannot be suspended on a bucket with object lock.');
    }
  });
  return {};
}
