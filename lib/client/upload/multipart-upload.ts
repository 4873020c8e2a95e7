import { partCount, partRange } from '@/lib/model/objects/parts';
import { isProblem } from '@/lib/model/problem';
import type { Content } from './content';
import { md5Of } from './md5';
import { inTime, persist, persistCall } from './retry';
import { forgetUpload } from './saved-uploads';
import { partsAtOnce, sendPart } from './send-signed-part';
import type { Session, Transfer, Upload } from './upload';
import { routesFor } from './upload-routes';

export class WrongFile extends Error {
  constructor(difference: string) {
    super(`This is not the file that was being uploaded: ${difference}. Nothing of it was sent.`);
  }
}

/** The two that wait for a slot are hashed meanwhile. */
const partsInHand = partsAtOnce + 2;
const completionMs = 300_000;

async function begin(transfer: Transfer, content: Content): Promise<Session> {
  const { upload } = transfer;
  // Not aborted half way, or nobody would learn the id that frees the upload.
  const begun = await persist(
    () => inTime((signal) => routesFor(upload.group).begin(upload, content, signal)),
    transfer,
  );
  const session = (upload.session = { ...begun, md5s: new Map<number, string>() });
  if (content.blob.size > session.partSize) await transfer.onSession();
  return session;
}

async function partOf(
  transfer: Transfer,
  { partSize, md5s }: Session,
  whole: Blob,
  number: number,
): Promise<{ blob: Blob; md5: string }> {
  const { start, end } = partRange({ size: whole.size, partSize }, number);
  const blob = whole.slice(start, end);
  const md5 = md5s.get(number) ?? (await persist(() => md5Of(blob, transfer.signal), transfer));
  md5s.set(number, md5);
  return { blob, md5 };
}

/** The sizes of the parts that storage holds, once each has proved to be of this file. Null if none is needed. */
async function arrived(
  transfer: Transfer,
  session: Session,
  blob: Blob,
): Promise<Map<number, number> | null> {
  const { upload } = transfer;
  const held = await persistCall(
    (signal) => routesFor(upload.group).read(session.id, signal),
    transfer,
  ).catch((error: unknown) => {
    // It may be gone because it is complete, and completing tells which.
    if (isProblem(error, 'gone')) return null;
    throw error;
  });
  if (!held || held.complete) return null;
  if (held.size !== blob.size) throw new WrongFile('its size differs');
  if (held.parts.length === 0 && upload.file?.name !== upload.name) throw new WrongFile('its name differs');
  await Promise.all(
    held.parts.map(async ({ number, md5 }) => {
      if ((await partOf(transfer, session, blob, number)).md5 !== md5)
        throw new WrongFile('its content differs');
    }),
  );
  return new Map(held.parts.map(({ number, size }) => [number, size]));
}

async function sendMissing(
  transfer: Transfer,
  session: Session,
  whole: Blob,
  held: Map<number, number>,
): Promise<void> {
  const count = partCount({ size: whole.size, partSize: session.partSize });
  let sent = [...held.values()].reduce((sum, size) => sum + size, 0);
  transfer.onProgress(sent / (whole.size || 1), true);
  let next = 1;
  const work = async (): Promise<void> => {
    for (let number = next++; number <= count; number = next++) {
      if (held.has(number)) continue;
      const { blob, md5 } = await partOf(transfer, session, whole, number);
      let counted = 0;
      await sendPart(transfer, session.id, { number, md5 }, blob, (bytes) => {
        sent += bytes - counted;
        counted = bytes;
        transfer.onProgress(sent / whole.size);
      });
    }
  };
  await Promise.all(Array.from({ length: partsInHand }, work));
}

/** Completing is safe to repeat, and a second try learns what a lost reply would have said. */
function complete(transfer: Transfer, { id }: Session): Promise<string | undefined> {
  const { upload } = transfer;
  const call = (signal: AbortSignal): Promise<string | undefined> =>
    routesFor(upload.group).complete(id, upload, signal);
  return persist(async () => {
    transfer.onCommit(true);
    try {
      return await inTime(call, undefined, completionMs);
    } catch (error) {
      if (!isProblem(error)) upload.unanswered = true;
      transfer.onCommit(false);
      throw error;
    }
  }, transfer);
}

/** Frees the parts. Until that has worked the upload stays noted, so that a later page offers it again. */
export async function discardParts(upload: Upload): Promise<void> {
  const { session } = upload;
  if (!session) return;
  upload.session = undefined;
  await persistCall((signal) => routesFor(upload.group).cancel(session.id, signal)).catch(
    (error: unknown) => {
      if (!isProblem(error, 'not-found', 'gone')) throw error;
    },
  );
  await forgetUpload(session.id);
}

/** Sends what storage lacks and completes it. A failure leaves the parts where they are. Gives the warning. */
export async function sendParts(transfer: Transfer, content: Content): Promise<string | undefined> {
  const { upload } = transfer;
  for (let round = 1; ; round++) {
    const earlier = upload.session;
    const session = earlier ?? (await begin(transfer, content));
    const ended = new AbortController();
    const run = { ...transfer, signal: AbortSignal.any([transfer.signal, ended.signal]) };
    try {
      const held = earlier ? await arrived(run, session, content.blob) : new Map<number, number>();
      if (held) await sendMissing(run, session, content.blob, held);
      const warning = await complete(run, session);
      upload.session = undefined;
      await forgetUpload(session.id);
      return warning;
    } catch (error) {
      ended.abort();
      // Storage has lost a part, or someone has aborted the whole upload.
      if (round === 3 || !isProblem(error, 'conflict', 'gone', 'not-found')) throw error;
      if (error.code !== 'conflict') await discardParts(upload);
    }
  }
}
