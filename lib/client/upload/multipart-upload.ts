import { partCount, partRange } from '@/lib/model/objects/parts';
import { isProblem } from '@/lib/model/problem';
import type { Content } from './content';
import { md5Of } from './md5';
import { linkedAbort } from './linked-abort';
import { callWithRetries, withRetries, withTimeout } from './retry';
import { forgetUpload } from './resume/saved-uploads';
import { concurrentParts, sendSignedPart } from './send-signed-part';
import type { MultipartSession, Transfer, Upload } from './upload';
import { routesFor } from './upload-routes';

export class WrongFileError extends Error {
  constructor(difference: string) {
    super(`This is not the file that was being uploaded: ${difference}. Nothing of it was sent.`);
  }
}

/** Two more parts than can be sent at once, so that those are hashed while they wait. */
const partsInProgress = concurrentParts + 2;
const completionMs = 300_000;

async function begin(transfer: Transfer, content: Content): Promise<MultipartSession> {
  const { upload } = transfer;
  // This request is never aborted, because its reply has the id that is needed to abort the multipart upload.
  const begun = await withRetries(
    () => withTimeout((signal) => routesFor(upload.group).begin(upload, content, signal)),
    transfer,
  );
  const session = (upload.session = { ...begun, md5s: new Map<number, string>() });
  if (content.blob.size > session.partSize) await transfer.onSession();
  return session;
}

async function partOf(
  transfer: Transfer,
  { partSize, md5s }: MultipartSession,
  whole: Blob,
  number: number,
): Promise<{ blob: Blob; md5: string }> {
  const { start, end } = partRange({ size: whole.size, partSize }, number);
  const blob = whole.slice(start, end);
  const md5 = md5s.get(number) ?? (await withRetries(() => md5Of(blob, transfer.signal), transfer));
  md5s.set(number, md5);
  return { blob, md5 };
}

/** The sizes of the stored parts, after checking that each matches this file. Null if no more parts need to be sent. */
async function verifiedParts(
  transfer: Transfer,
  session: MultipartSession,
  blob: Blob,
): Promise<Map<number, number> | null> {
  const { upload } = transfer;
  const stored = await callWithRetries(
    (signal) => routesFor(upload.group).read(session.id, signal),
    transfer,
  ).catch((error: unknown) => {
    // The upload may be gone because it was completed. The completion request finds that out.
    if (isProblem(error, 'gone')) return null;
    throw error;
  });
  if (!stored || stored.complete) return null;
  if (stored.size !== blob.size) throw new WrongFileError('its size differs');
  if (stored.parts.length === 0 && upload.file?.name !== upload.name)
    throw new WrongFileError('its name differs');
  await Promise.all(
    stored.parts.map(async ({ number, md5 }) => {
      if ((await partOf(transfer, session, blob, number)).md5 !== md5)
        throw new WrongFileError('its content differs');
    }),
  );
  return new Map(stored.parts.map(({ number, size }) => [number, size]));
}

async function sendMissing(
  transfer: Transfer,
  session: MultipartSession,
  whole: Blob,
  stored: Map<number, number>,
): Promise<void> {
  const count = partCount({ size: whole.size, partSize: session.partSize });
  let sent = [...stored.values()].reduce((sum, size) => sum + size, 0);
  transfer.onProgress(sent / (whole.size || 1), true);
  let next = 1;
  const work = async (): Promise<void> => {
    for (let number = next++; number <= count; number = next++) {
      if (stored.has(number)) continue;
      const { blob, md5 } = await partOf(transfer, session, whole, number);
      let counted = 0;
      await sendSignedPart(transfer, session.id, { number, md5 }, blob, (bytes) => {
        sent += bytes - counted;
        counted = bytes;
        transfer.onProgress(sent / whole.size);
      });
    }
  };
  await Promise.all(Array.from({ length: partsInProgress }, work));
}

/** Completion is safe to repeat, and a retry returns the result that a lost reply contained. */
function complete(transfer: Transfer, { id }: MultipartSession): Promise<string | undefined> {
  const { upload } = transfer;
  const call = (signal: AbortSignal): Promise<string | undefined> =>
    routesFor(upload.group).complete(id, upload, signal);
  return withRetries(async () => {
    transfer.onCommit(true);
    try {
      return await withTimeout(call, undefined, completionMs);
    } catch (error) {
      if (!isProblem(error)) upload.replyLost = true;
      transfer.onCommit(false);
      throw error;
    }
  }, transfer);
}

/**
 * Aborts the multipart upload. Until that succeeds it stays in IndexedDB, so that it is offered again after a
 * reload.
 */
export async function discardParts(upload: Upload): Promise<void> {
  const { session } = upload;
  if (!session) return;
  upload.session = undefined;
  await callWithRetries((signal) => routesFor(upload.group).cancel(session.id, signal)).catch(
    (error: unknown) => {
      if (!isProblem(error, 'not-found', 'gone')) throw error;
    },
  );
  await forgetUpload(session.id);
}

/**
 * Sends the missing parts and completes the upload. After a failure the parts stay in storage. Returns the server's
 * warning, if any.
 */
export async function uploadInParts(transfer: Transfer, content: Content): Promise<string | undefined> {
  const { upload } = transfer;
  for (let round = 1; ; round++) {
    const earlier = upload.session;
    const session = earlier ?? (await begin(transfer, content));
    const ended = linkedAbort(transfer.signal);
    const run = { ...transfer, signal: ended.signal };
    try {
      const stored = earlier ? await verifiedParts(run, session, content.blob) : new Map<number, number>();
      if (stored) await sendMissing(run, session, content.blob, stored);
      const warning = await complete(run, session);
      upload.session = undefined;
      await forgetUpload(session.id);
      return warning;
    } catch (error) {
      ended.abort();
      // Storage has lost a part, or someone has aborted the whole upload.
      if (round === 3 || !isProblem(error, 'conflict', 'gone', 'not-found')) throw error;
      if (error.code !== 'conflict') await discardParts(upload);
    } finally {
      ended.unlink();
    }
  }
}
