import type { Version } from '@/lib/local-store/disk/versions';
import {
  futureDate,
  holdStates,
  lockModes,
  requireLock,
  whyRetentionStays,
} from '@/lib/local-store/rules/object-lock';
import { S3Error } from '@/lib/local-store/s3-error';
import type { Reply } from '@/lib/local-store/wire/reply';
import { writeXml } from '@/lib/local-store/wire/write-xml';
import { readSetting } from '../bucket/bucket-setting';
import type { Call } from '../call';
import { findObject } from '../find-object';

export function getObjectRetention(call: Call): Reply {
  const { retention } = lockableVersion(call).details;
  if (!retention) throw new S3Error('NoSuchObjectLockConfiguration', 'This version has no retention.');
  return { xml: writeXml('Retention', { Mode: retention.mode, RetainUntilDate: new Date(retention.until) }) };
}

/** An empty document removes the retention. */
export async function putObjectRetention(call: Call): Promise<Reply> {
  const document = (await call.payload.xml('Retention')).allowing('Mode', 'RetainUntilDate');
  call.gate.admit({
    headers: {
      'x-amz-object-lock-mode': document.text('Mode'),
      'x-amz-object-lock-retain-until-date': document.text('RetainUntilDate'),
    },
  });
  await call.store.commit(() => {
    const version = lockableVersion(call);
    const now = Date.now();
    const retention =
      document.children.length > 0
        ? {
            mode: document.choice('Mode', lockModes),
            until: futureDate(document.required('RetainUntilDate'), now),
          }
        : undefined;
    const reason = whyRetentionStays(
      version.details.retention,
      retention,
      call.gate.bypassesGovernance(),
      now,
    );
    if (reason) throw new S3Error('AccessDenied', reason);
    call.store.versions.update(version, { retention });
  });
  return {};
}

export function getObjectLegalHold(call: Call): Reply {
  const { legalHold } = lockableVersion(call).details;
  if (!legalHold) throw new S3Error('NoSuchObjectLockConfiguration', 'This version never had a legal hold.');
  return { xml: writeXml('LegalHold', { Status: legalHold }) };
}

export async function putObjectLegalHold(call: Call): Promise<Reply> {
  const legalHold = (await call.payload.xml('LegalHold')).allowing('Status').choice('Status', holdStates);
  call.gate.admit({ headers: { 'x-amz-object-lock-legal-hold': legalHold } });
  await call.store.commit(() => call.store.versions.update(lockableVersion(call), { legalHold }));
  return {};
}

function lockableVersion(call: Call): Version {
  requireLock(readSetting(call, 'object-lock'));
  return findObject(call).version;
}
