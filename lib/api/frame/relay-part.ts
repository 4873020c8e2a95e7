import { Readable } from 'node:stream';
import { Problem } from '@/lib/model/problem';
import type { Bucket } from '@/lib/storage/connection/connection';
import type { PlannedPart } from '@/lib/storage/transfer/upload-parts';
import { openMultipart, type Upload } from '@/lib/storage/transfer/uploads';
import { sendPart } from '@/lib/storage/write/multipart';
import { bodyOf } from './request-input';

/** Streams a request's body on to storage, as one planned part. */
export async function relayPart(
  bucket: Bucket,
  upload: Upload,
  part: PlannedPart,
  request: Request,
): Promise<{ number: number; size: number }> {
  const length = request.headers.get('content-length');
  if (Number(length ?? -1) !== part.size) {
    throw new Problem(
      'invalid',
      `Part ${part.number} has ${part.size} bytes, but Content-Length is ${length ?? 'missing'}.`,
    );
  }
  // The SDK only pipes a body, so without this it would wait for the rest of one that has failed.
  const cutOff = new AbortController();
  const body = Readable.from(bodyOf(request), { objectMode: false }).on('error', () => cutOff.abort());
  await sendPart(bucket, openMultipart(upload), { ...part, body }, cutOff.signal);
  return { number: part.number, size: part.size };
}
