import { finished } from 'node:stream/promises';
import { Busboy, type BusboyInstance } from '@fastify/busboy';
import { S3Error } from '@/lib/local-store/s3-error';
import type { Fields } from './request';

export interface Form {
  /** The fields before the file, by lower-case name. S3 ignores those after it. */
  fields: Fields;
  fileName: string;
  /** The file's bytes. It fails at the end unless the rest of the form arrives too. */
  file: AsyncIterable<Buffer>;
}

type Piece = { field: string; value: string } | { fileName: string } | { bytes: Buffer };

const maxFieldBytes = 20 * 1024;
/** A limit on everything in the body that is not the file, such as the headers of its parts. */
const maxOverheadBytes = 1024 ** 2;

const malformed = (): S3Error =>
  new S3Error('MalformedPOSTRequest', 'The body is not well-formed multipart/form-data.');
const tooManyFields = (): S3Error =>
  new S3Error('MaxPostPreDataLengthExceededError', 'The fields of a form may have at most 20 KiB.');
const notOneFile = (): S3Error =>
  new S3Error('InvalidArgument', 'A form must have exactly one field named file.');

function createParser(contentType: string): BusboyInstance {
  if (!/^multipart\/form-data\b/i.test(contentType))
    throw new S3Error('PreconditionFailed', 'A POST to a bucket must be multipart/form-data.');
  try {
    return new Busboy({
      headers: { 'content-type': contentType },
      isPartAFile: (name) => name?.toLowerCase() === 'file',
      limits: { fieldSize: maxFieldBytes + 1 },
    });
  } catch {
    throw malformed();
  }
}

/** Reads one chunk of the body at a time, so nothing more is read than the caller has taken. */
async function* piecesOf(parser: BusboyInstance, body: AsyncIterable<Buffer>): AsyncGenerator<Piece> {
  const pieces: Piece[] = [];
  let overhead = 0;
  parser.on('field', (field = '', value) => pieces.push({ field, value }));
  parser.on('file', (_, stream, fileName = '') => {
    pieces.push({ fileName });
    stream.on('error', (error) => parser.destroy(error));
    stream.on('data', (bytes: Buffer) => {
      overhead -= bytes.length;
      pieces.push({ bytes });
    });
  });
  let broken = false;
  let wake = (): void => undefined;
  const ended = finished(parser).catch(() => void (broken = true));
  void ended.then(() => wake());
  for await (const chunk of body) {
    overhead += chunk.length;
    if (parser.writable)
      await new Promise<void>((resolve) => {
        wake = resolve;
        parser.write(chunk, () => resolve());
      });
    if (broken) throw malformed();
    yield* pieces.splice(0);
    if (overhead > maxOverheadBytes) throw tooManyFields();
  }
  parser.end();
  await ended;
  if (broken) throw malformed();
  yield* pieces;
}

async function* bytesOf(pieces: AsyncGenerator<Piece>): AsyncGenerator<Buffer> {
  for await (const piece of pieces) {
    if ('fileName' in piece) throw notOneFile();
    if ('bytes' in piece) yield piece.bytes;
  }
}

/** Reads a multipart form up to the start of its file, and lets `handle` stream the file. */
export async function withForm<Result>(
  contentType: string,
  open: () => AsyncIterable<Buffer>,
  handle: (form: Form) => Promise<Result>,
): Promise<Result> {
  const pieces = piecesOf(createParser(contentType), open());
  const fields = new Map<string, string>();
  let size = 0;
  try {
    for (let next = await pieces.next(); !next.done; next = await pieces.next()) {
      const piece = next.value;
      if ('fileName' in piece)
        return await handle({ fields, fileName: piece.fileName, file: bytesOf(pieces) });
      if (!('field' in piece)) continue;
      const name = piece.field.toLowerCase();
      size += Buffer.byteLength(name + piece.value);
      if (size > maxFieldBytes) throw tooManyFields();
      if (fields.has(name)) throw new S3Error('InvalidArgument', `The form has the field ${name} twice.`);
      fields.set(name, piece.value);
    }
    throw notOneFile();
  } finally {
    await pieces.return(undefined);
  }
}
