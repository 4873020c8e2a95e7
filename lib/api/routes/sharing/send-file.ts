import { z } from 'zod';
import { contentReply } from '@/lib/api/frame/content-reply';
import { asProblem } from '@/lib/api/frame/problem-reply';
import { outcomeOf, recordOutcome } from '@/lib/api/frame/request-audit';
import { route } from '@/lib/api/frame/route';
import type { Visit } from '@/lib/api/frame/share-visitor';
import type { Chunks, Transfer } from '@/lib/api/frame/transfer';
import type { AuditEvent } from '@/lib/audit/audit-log';
import { clientOf } from '@/lib/auth/rate-limits';
import { MiB } from '@/lib/model/objects/parts';
import { isProblem } from '@/lib/model/problem';
import { flagSchema } from '@/lib/model/schemas/common';
import { chargeBytes, type DownloadPass, isFirstUse, refundBytes } from '@/lib/sharing/download-passes';
import { notThere } from '@/lib/sharing/shared-file';
import type { Bucket } from '@/lib/storage/connection/connection';
import { DamagedContent } from '@/lib/storage/read/decode-content';
import { findState } from '@/lib/storage/read/object-state';
import { AttemptReport, attemptSchema } from './attempt-report';
import { fetchEvent, NoLongerShared, tieToShare } from './running-downloads';

/**
 * Bytes are charged a block ahead of sending. Charging a whole reply at its start would leave nothing for resuming after
 * a crash, or while the first connection still hangs.
 */
const blockBytes = 8 * MiB;

/** A player asks for all the rest at each seek and then hangs up, which would waste whatever was on its way. */
const playerRangeBytes = 2 * MiB;

interface Reading {
  pass: DownloadPass;
  /** Of the whole file. */
  size: number;
  /** Of this reply. */
  length: number;
}

/** Counts a reply against its pass. It refuses at once a reply that could not be paid for to its end. */
async function metered(
  visit: Visit,
  transfer: Transfer,
  { pass, size, length }: Reading,
  chunks: Chunks,
): Promise<Chunks> {
  const { services } = visit;
  let credit = 0;
  let uncharged = length;
  const refund = (): void => {
    // A refund that is lost only errs on the side of the limit.
    if (credit > 0) refundBytes(services.db, pass, credit).catch(() => undefined);
    credit = 0;
  };
  const chargeBlock = async (needed: number): Promise<void> => {
    const bytes = Math.min(uncharged, blockBytes);
    // An empty file counts as one byte, so that its second copy is counted too.
    const charge = size === 0 ? { size: 1, bytes: 1, needed: 1 } : { size, bytes, needed };
    const counted = await chargeBytes(services.db, pass, charge);
    uncharged -= bytes;
    credit += bytes;
    if (transfer.signal.aborted) refund();
    if (!counted) return;
    const detail = 'Another copy was counted as a download.';
    await recordOutcome(services, { ...fetchEvent(visit, pass.object_key), outcome: 'ok', detail });
  };
  transfer.onEnd(() => {
    // The visitor did not cause this, and may need the file from its start again.
    if (transfer.failure instanceof DamagedContent) credit = length - uncharged;
    refund();
  });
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

/** The address that a pass was issued to is in the log already. */
async function logFirstUse(
  visit: Visit,
  pass: DownloadPass,
  outcome: AuditEvent['outcome'],
  problem = '',
): Promise<void> {
  const { services, request } = visit;
  const address = clientOf(request.headers);
  if (address === pass.address || !(await isFirstUse(services.db, pass, address, outcome))) return;
  await recordOutcome(services, {
    ...fetchEvent(visit, pass.object_key),
    versionId: pass.version_id ?? undefined,
    outcome,
    detail: `First use from this address of a download that began at ${pass.address}. ${problem}`.trim(),
  });
}

/** The start of a download is in the log already, so one that breaks off needs a second entry. */
async function reportEnd(
  visit: Visit,
  key: string,
  { failure }: Transfer,
  attempt: AttemptReport,
): Promise<void> {
  const event = fetchEvent(visit, key);
  const problem = failure && asProblem(failure, visit.services, event.requestId);
  if (problem && !(problem instanceof NoLongerShared))
    await recordOutcome(visit.services, {
      ...event,
      outcome: 'failed',
      detail: `${problem.code}: ${problem.message}`,
    });
  await attempt.end(problem);
}

interface RelayQuery {
  pass: string;
  download: boolean;
  raw: boolean;
  attempt: AttemptReport;
}

async function sendFile(
  visit: Visit,
  bucket: Bucket,
  pass: DownloadPass,
  query: RelayQuery,
): Promise<Response> {
  const { request, found } = visit;
  const key = pass.object_key;
  const state = await findState(bucket, { key, versionId: pass.version_id ?? undefined });
  if (state?.etag !== pass.etag) throw notThere();
  const limited = found.share.maxDownloads !== null;
  const free = !limited && pass.for_viewing && !query.download;
  const fromPlayer = /^(audio|video)$/.test(request.headers.get('sec-fetch-dest') ?? '');
  return contentReply(bucket, state, request, {
    download: query.download,
    raw: query.raw,
    link: found.share.id,
    openRangeBytes: limited && fromPlayer ? playerRangeBytes : undefined,
    beforeSending: async (transfer, chunks, length) => {
      tieToShare(visit, transfer, key);
      const sent = free ? chunks : await metered(visit, transfer, { pass, size: state.size, length }, chunks);
      transfer.onEnd(() => void reportEnd(visit, key, transfer, query.attempt));
      return sent;
    },
  });
}

async function sendAndLog(
  visit: Visit,
  bucket: Bucket,
  pass: DownloadPass,
  query: RelayQuery,
): Promise<Response> {
  const reply = await sendFile(visit, bucket, pass, query).catch(async (error: unknown) => {
    // The route logs every refusal itself.
    if (isProblem(error) && outcomeOf(error) === 'failed')
      await logFirstUse(visit, pass, 'failed', error.message);
    throw error;
  });
  await logFirstUse(visit, pass, 'ok').catch(async (error: unknown) => {
    await reply.body?.cancel();
    throw error;
  });
  return reply;
}

export const sendSharedFile = route(
  {
    method: 'get',
    path: '/s/{token}/file',
    summary: 'The bytes of one download or preview, whole or by `Range`',
    auth: { share: { kinds: ['file', 'folder'], continues: () => true, password: 'by-download-pass' } },
    needs: 'nothing',
    action: 'visit.fetch',
    query: z.object({
      pass: z.string().regex(/^\w{1,64}$/),
      download: flagSchema,
      raw: flagSchema,
      attempt: attemptSchema,
    }),
    reply: 'bytes',
  },
  (call) => {
    const attempt = new AttemptReport(call, call.query.attempt);
    return attempt.watch(() => sendAndLog(call, call.bucket, call.found.pass, { ...call.query, attempt }));
  },
);
