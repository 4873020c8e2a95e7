import { archiveClasses, currentRestore, restoreMs } from '@/lib/local-store/rules/archive';
import { S3Error } from '@/lib/local-store/s3-error';
import type { Reply } from '@/lib/local-store/wire/reply';
import { midnightAfter } from '@/lib/model/lifecycle/schedule';
import type { Call } from '../call';
import { findObject } from '../find-object';

export async function restoreObject(call: Call): Promise<Reply> {
  const document = (await call.payload.xml('RestoreRequest')).allowing('Days', 'GlacierJobParameters');
  const job = document.one('GlacierJobParameters')?.allowing('Tier');
  const tier = job?.choice('Tier', ['Expedited', 'Standard', 'Bulk']) ?? 'Standard';
  const days = document.integer('Days') ?? 0;
  if (days < 1 || days > 36_500) throw new S3Error('InvalidArgument', 'Days must be 1 to 36500.');

  return call.store.commit(() => {
    const { version, shownId } = findObject(call);
    if (!archiveClasses.includes(version.storageClass))
      throw new S3Error('InvalidObjectState', `An object in ${version.storageClass} needs no restore.`);
    if (version.storageClass === 'DEEP_ARCHIVE' && tier === 'Expedited')
      throw new S3Error('InvalidArgument', 'DEEP_ARCHIVE has no Expedited tier.');
    const now = Date.now();
    const running = currentRestore(version, now);
    if (running && now < running.from)
      throw new S3Error('RestoreAlreadyInProgress', 'The object is being restored already.');
    const from = running?.from ?? now + restoreMs[tier];
    call.store.versions.update(version, { thaw: { from, until: midnightAfter(Math.max(from, now), days) } });
    return { status: running ? 200 : 202, headers: { 'x-amz-version-id': shownId } };
  });
}
