import { maxManifestBytes } from '@/lib/model/objects/batch-limits';
import { MiB } from '@/lib/model/objects/parts';
import { isProblem, Problem } from '@/lib/model/problem';
import type { BatchResult, Manifest } from '@/lib/model/schemas/upload';
import { apiUrl } from '../api';
import { type Content, contentOf, keyHeaders } from './content';
import { readAndHashAll } from './md5';
import { maxAttemptsFor, withRetries } from './retry';
import { sendBlob } from './send-blob';
import { UnreadableFileError } from './unreadable-file';
import { requiresUndo, type Upload, type UploadGroup } from './upload';

const filesPerBatch = 128;
const bytesPerBatch = 4 * MiB;
/** JSON can spend six bytes on one character of a key. */
const keyLengthPerBatch = maxManifestBytes / 8;

export const goesInBatch = ({ group, size, key, session }: Upload): boolean =>
  !session && !group.request && size <= MiB && (!group.lone || key.endsWith('/'));

/** The first waiting uploads that fit in one batch request. */
export function nextBatch(waiting: Iterable<Upload>): Upload[] {
  const batch = new Map<string, Upload>();
  let group: UploadGroup | undefined;
  let [bytes, keyLength] = [0, 0];
  for (const upload of waiting) {
    group ??= upload.group;
    bytes += upload.size;
    keyLength += upload.key.length;
    const full = batch.size === filesPerBatch || bytes > bytesPerBatch || keyLength > keyLengthPerBatch;
    if (full || upload.group !== group || batch.has(upload.key)) break;
    batch.set(upload.key, upload);
  }
  return [...batch.values()];
}

export interface BatchEvents {
  onCommit: (upload: Upload, inFlight: boolean) => void;
  onProgress: (upload: Upload, share: number) => void;
  onRetryReason: (upload: Upload, reason: string | undefined) => void;
  onStored: (upload: Upload, warning: string | undefined) => void;
  onFailed: (upload: Upload, error: unknown) => void;
}

interface Packed {
  upload: Upload;
  headers: Content['headers'];
  md5: string;
  bytes: Uint8Array<ArrayBuffer>;
}

async function pack(uploads: Upload[], events: BatchEvents): Promise<Packed[]> {
  try {
    const contents = await Promise.all(
      uploads.map(async (upload) => ({ upload, ...(await contentOf(upload)) })),
    );
    const { md5s, bytes } = await readAndHashAll(contents.map(({ blob }) => blob));
    let end = 0;
    return contents.map(({ upload, headers, blob: { size } }, index) => ({
      upload,
      headers,
      md5: md5s[index] ?? '',
      bytes: new Uint8Array(bytes, (end += size) - size, size),
    }));
  } catch (error) {
    if (!(error instanceof UnreadableFileError)) throw error;
    // One unreadable file fails the combined read, so each file is then read separately.
    if (uploads.length > 1) return (await Promise.all(uploads.map((one) => pack([one], events)))).flat();
    for (const upload of uploads) events.onFailed(upload, error);
    return [];
  }
}

async function post(group: UploadGroup, packed: Packed[], events: BatchEvents): Promise<BatchResult[]> {
  const manifest: Manifest = {
    files: packed.map(({ upload, headers, md5, bytes }) => ({
      key: upload.key,
      size: bytes.length,
      md5,
      condition: upload.condition ?? { expect: 'absent' },
      requireUndo: requiresUndo(upload) || undefined,
      headers,
    })),
    options: group.options,
    resent: packed.some(({ upload }) => upload.replyLost),
  };
  const body = new Blob([`${JSON.stringify(manifest)}\n`, ...packed.map(({ bytes }) => bytes)]);
  const url = apiUrl('POST /connections/{connection}/buckets/{bucket}/batch', {
    params: group.bucket,
    query: { prefix: group.prefix },
    body,
  });
  const headers = { 'content-type': 'application/octet-stream', ...keyHeaders(group) };
  const reply = await sendBlob(
    { method: 'POST', url, headers },
    body,
    new AbortController().signal,
    (sent) => {
      for (const { upload } of packed) events.onProgress(upload, sent / body.size);
    },
  );
  return (JSON.parse(reply) as { results: BatchResult[] }).results;
}

/** Retries until each file has a result, or has been paused or cancelled between two attempts. */
export async function sendBatch(group: UploadGroup, uploads: Upload[], events: BatchEvents): Promise<void> {
  const open = (): Upload[] => uploads.filter(({ state }) => state === 'sending');
  const attempt = async (): Promise<void> => {
    const packed = (await pack(open(), events)).filter(({ upload }) => upload.state === 'sending');
    if (packed.length === 0) return;
    const requeue = (upload: Upload, error: unknown): void => {
      if (!isProblem(error) || error.status >= 500) upload.replyLost = true;
      events.onProgress(upload, 0);
      events.onCommit(upload, false);
    };
    for (const { upload } of packed) events.onCommit(upload, true);
    const results = await post(group, packed, events).catch((error: unknown) => {
      for (const { upload } of packed) requeue(upload, error);
      throw error;
    });
    let transient: Problem | undefined;
    for (const [index, { upload }] of packed.entries()) {
      const result = results[index];
      const error =
        result?.problem && new Problem(result.problem.code, result.problem.detail, result.problem.storage);
      if (result && !error) events.onStored(upload, result.warning);
      else if (maxAttemptsFor(error) === 1)
        events.onFailed(upload, error ?? 'The reply has no result for this file.');
      else requeue(upload, (transient = error));
    }
    if (transient) throw transient;
  };
  await withRetries(attempt, {
    onRetryReason: (reason) => open().forEach((upload) => events.onRetryReason(upload, reason)),
  }).catch((error: unknown) => open().forEach((upload) => events.onFailed(upload, error)));
}
