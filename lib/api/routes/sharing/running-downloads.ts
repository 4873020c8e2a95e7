import { recordOutcome, requestIdOf } from '@/lib/api/frame/request-audit';
import type { Visit } from '@/lib/api/frame/share-visitor';
import type { Transfer } from '@/lib/api/frame/transfer';
import type { AuditEvent } from '@/lib/audit/audit-log';
import { clientOf } from '@/lib/auth/rate-limits';
import { Problem } from '@/lib/model/problem';
import type { Services } from '@/lib/services';
import { readShare, type ShareRecord, visitorOf } from '@/lib/sharing/shares';

/** Another replica may have changed the share, and only the database can tell. */
const checkEveryMs = 1000;

interface Running {
  transfer: Transfer;
  passwordHash: string | null;
  event: Omit<AuditEvent, 'outcome'>;
}

/** Ends a download that its share no longer allows. The reason has been logged. */
export class NoLongerShared extends Problem {}

/** This process's running downloads, by the id of their share. */
const runningByShare = new Map<string, Set<Running>>();

/** An audit entry about a download, besides the one that its route writes. */
export function fetchEvent({ request, found: { share } }: Visit, key: string): Running['event'] {
  return {
    requestId: requestIdOf(request),
    address: clientOf(request.headers),
    actor: visitorOf(share),
    action: 'visit.fetch',
    connection: share.connection,
    bucket: share.bucket,
    key,
  };
}

/** A download that began in time may outlast the link's expiry and its download limit. */
function whyEnded({ share, passwordHash }: ShareRecord, running: Running): string | undefined {
  if (share.state === 'revoked' || share.state === 'stopped') return 'the link was revoked';
  return passwordHash === running.passwordHash ? undefined : 'the password was changed';
}

/** Ends this process's downloads that the share no longer allows. */
export async function endForbiddenTransfers(services: Services, id: string): Promise<void> {
  // Downloads that begin during the read may have seen a newer share than it does.
  const begun = [...(runningByShare.get(id) ?? [])];
  if (begun.length === 0) return;
  const record = await readShare(services, { id });
  await Promise.all(
    begun.map(async (running) => {
      const reason = whyEnded(record, running);
      if (!reason || running.transfer.signal.aborted) return;
      const detail = `The download was ended because ${reason}.`;
      running.transfer.end(new NoLongerShared('gone', detail));
      await recordOutcome(services, { ...running.event, outcome: 'refused', detail });
    }),
  );
}

function checkLater(services: Services, id: string): void {
  const check = async (): Promise<void> => {
    if (!runningByShare.get(id)?.size) return void runningByShare.delete(id);
    // While the database is down nothing can be revoked either, so downloads go on.
    await endForbiddenTransfers(services, id).catch(() => undefined);
    checkLater(services, id);
  };
  setTimeout(() => void check(), checkEveryMs).unref();
}

/** Ends the transfer when its share is revoked or gets another password, on any replica. */
export function tieToShare(visit: Visit, transfer: Transfer, key: string): void {
  const { share, passwordHash } = visit.found;
  const running = { transfer, passwordHash, event: fetchEvent(visit, key) };
  if (!runningByShare.has(share.id)) checkLater(visit.services, share.id);
  const ofShare = runningByShare.get(share.id) ?? new Set();
  runningByShare.set(share.id, ofShare.add(running));
  transfer.onEnd(() => ofShare.delete(running));
}
