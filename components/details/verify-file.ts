import { sizeText } from '@/components/ui/size';
import { gunzip } from '@/lib/client/bytes';
import { type ContentSource, readStream, whyUnreadable } from '@/lib/client/content-source';
import { isIdentical } from '@/lib/client/upload/is-identical';
import { contentCoding } from '@/lib/model/objects/serving';
import type { ObjectDetails } from '@/lib/model/schemas/object';

export interface VerifyResult {
  /** Undefined if the comparison is not possible. */
  same?: boolean;
  text: string;
}

interface VerifyOptions {
  object: ObjectDetails;
  source: ContentSource;
  partSize?: number;
  signal: AbortSignal;
  onCompared: (bytes: number) => void;
}

/** The offset of the first byte that differs, where one does. */
async function firstDifference(
  file: Blob,
  stored: ReadableStream<Uint8Array>,
  onCompared: (bytes: number) => void,
): Promise<number | undefined> {
  const reader = stored.getReader();
  let offset = 0;
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    const local = new Uint8Array(await file.slice(offset, offset + piece.value.length).arrayBuffer());
    const index = piece.value.findIndex((byte, at) => byte !== local[at]);
    if (index >= 0) return reader.cancel().then(() => offset + index);
    onCompared((offset += local.length));
  }
  return offset < file.size ? offset : undefined;
}

/** An ETag can prove that the bytes are the same, but not that they differ: it also depends on parts and encryption. */
export async function verifyFile(
  file: File,
  { object, source, partSize, signal, onCompared }: VerifyOptions,
): Promise<VerifyResult> {
  if (await isIdentical(file, object, { partSize, signal })) {
    const parts = object.etag.split('-')[1];
    return { same: true, text: `It gives the same ETag${parts ? `, in ${parts} parts` : ''}.` };
  }
  const unpack = file.size !== object.size && contentCoding(object.headers) === 'gzip';
  if (file.size !== object.size && !unpack) {
    const more = file.size - object.size;
    return {
      same: false,
      text: `It is ${sizeText(Math.abs(more))} ${more > 0 ? 'larger' : 'smaller'} than the stored object.`,
    };
  }
  const unreadable = whyUnreadable(object);
  if (unreadable)
    return {
      text: `Its ETag does not show whether the files are the same, and its content cannot be compared. ${unreadable}`,
    };
  const stored = await readStream(source, signal);
  const at = await firstDifference(file, unpack ? gunzip(stored) : stored, onCompared);
  return at === undefined
    ? { same: true, text: `Every byte was compared${unpack ? ', with the stored gzip unpacked' : ''}.` }
    : { same: false, text: `The first difference is at byte ${at.toLocaleString('en')}.` };
}
