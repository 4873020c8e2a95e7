import type { AuditEvent } from '@/lib/audit/audit-log';
import { clientOf, networkOf } from '@/lib/auth/rate-limits';
import { MiB } from '@/lib/model/objects/parts';
import { isProblem } from '@/lib/model/problem';
import {
  chargeBytes,
  findTicket,
  isFirstUse,
  lapsed,
  refundBytes,
  type Ticket,
} from '@/lib/sharing/download-passes';
import type { Bucket } from '@/lib/storage/connection/connection';
import { findState } from '@/lib/storage/read/object-state';
import { contentReply } from '@/lib/api/frame/content-reply';
import { outcomeOf, recordOutcome } from '@/lib/api/frame/request-audit';
import type { Chunks, Transfer } from '@/lib/api/frame/transfer';
import { notThere } from './begin-download';
import { fetchEvent, tieToShare } from './running-downloads';
import { demandPassword, type Visit } from '@/lib/api/frame/share-visitor';

/**
 * Bytes are charged a block ahead of sending. Charging a whole reply at its start would leave nothing for resuming after
 * a crash, or while the first connection still hangs.
 */
const blockBytes = 8 * MiB;

/** A player asks for all the rest at each seek and then hangs up, which would waste whatever was on its way. */
const playerRangeBytes = 2 * MiB;

interface Reading {
  ticket: Ticket;
  /** Of the whole file. */
  size: number;
  /** Of this reply. */
  length: number;
}

/** Counts a reply against its ticket. It refuses at once a reply that could not be paid for to its end. */
async function metered(
  visit: Visit,
  transfer: Transfer,
  { ticket, size, length }: Reading,
  chunks: Chunks,
): Promise<Chunks> {
  const { services } = visit;
  let credit = 0;
  let uncharged = length;
  const refund = (): void => {
    // A refund that is lost only errs on the side of the limit.
    if (credit > 0) refundBytes(services.db, ticket, credit).catch(() => undefined);
    credit = 0;
  };
  const chargeBlock = async (needed: number): Promise<void> => {
    const bytes = Math.min(uncharged, blockBytes);
    // An empty file counts as one byte, so that its second copy is counted too.
    const charge = size === 0 ? { size: 1, bytes: 1, needed: 1 } : { size, bytes, needed };
    const counted = await chargeBytes(services.db, ticket, charge);
    uncharged -= bytes;
    credit += bytes;
    if (transfer.signal.aborted) refund();
    if (!counted) return;
    const detail = 'Another copy was counted as a download.';
    await recordOutcome(services, { ...fetchEvent(visit, ticket.object_key), outcome: 'ok', detail });
  };
  transfer.onEnd(refund);
  await chargeBlock(length);
  return (async function* () {
    for await (const chunk of chunks) {
      while (credit < chunk.length && uncharged > 0) {
        transfer.signal.throwIfAborted();
        await chargeBlock(Math.min(uncharged, blockBytes));
      }
      credit -= chunk.length;
      yield chunk;
    }
  })();
}

/** The address that a ticket was issued to is in the log already. */
async function logFirstUse(
  visit: Visit,
  ticket: Ticket,
  outcome: AuditEvent['outcome'],
  problem = '',
): Promise<void> {
  const { services, request } = visit;
  const address = clientOf(request.headers);
  if (address === ticket.address || !(await isFirstUse(services.db, ticket, address, outcome))) return;
  await recordOutcome(services, {
    ...fetchEvent(visit, ticket.object_key),
    versionId: ticket.version_id ?? undefined,
    outcome,
    detail: `First use from this address of a download that began at ${ticket.address}. ${problem}`.trim(),
  });
}

interface RelayQuery {
  pass: string;
  download: boolean;
  raw: boolean;
}

async function sendFile(visit: Visit, bucket: Bucket, ticket: Ticket, query: RelayQuery): Promise<Response> {
  const { request, found } = visit;
  const key = ticket.object_key;
  const state = await findState(bucket, { key, versionId: ticket.version_id ?? undefined });
  if (state?.etag !== ticket.etag) throw notThere();
  const limited = found.share.maxDownloads !== null;
  const free = !limited && ticket.for_viewing && !query.download;
  const fromPlayer = /^(audio|video)$/.test(request.headers.get('sec-fetch-dest') ?? '');
  return contentReply(bucket, state, request, {
    ...query,
    link: found.share.id,
    openRangeBytes: limited && fromPlayer ? playerRangeBytes : undefined,
    beforeSending: async (transfer, chunks, length) => {
      tieToShare(visit, transfer, key);
      return free ? chunks : metered(visit, transfer, { ticket, size: state.size, length }, chunks);
    },
  });
}

/** The bytes of a ticket's file. The ticket stands for the password only at the address that it was issued to. */
export async function relayFile(visit: Visit, bucket: Bucket, query: RelayQuery): Promise<Response> {
  const { services, request, found } = visit;
  const ticket = await findTicket(services.db, found, { id: query.pass });
  if (!ticket) throw lapsed();
  if (networkOf(clientOf(request.headers)) !== networkOf(ticket.address)) await demandPassword(visit);
  const reply = await sendFile(visit, bucket, ticket, query).catch(async (error: unknown) => {
    // The route logs every refusal itself.
    if (isProblem(error) && outcomeOf(error) === 'failed')
      await logFirstUse(visit, ticket, 'failed', error.message);
    throw error;
  });
  await logFirstUse(visit, ticket, 'ok').catch(async (error: unknown) => {
    await reply.body?.cancel();
    throw error;
  });
  return reply;
}
