import { SaxesParser } from 'saxes';
import { MiB } from '@/lib/model/objects/parts';
import { hexOf, periodicYield } from '../../bytes';
import { FormatError } from '../../format-error';
import { decodeLoosely } from '../../text/encodings';
import { listZip } from '../archive/zip';
import type { Readable } from '../ranges';
import { StreamCursor } from '../stream-cursor';

/** Names come without their namespace prefixes, which differ between programs. */
export interface XmlVisitor {
  open?(name: string, attributes: Record<string, string | undefined>): void;
  text?(text: string): void;
  close?(name: string): void;
  /** Ends the reading early. */
  isDone?(): boolean;
}

interface Relationship {
  id: string;
  /** The last segment of the type, such as "worksheet". */
  type: string;
  path: string;
}

/** The ZIP of XML parts that `.xlsx` and `.docx` files are. */
export interface OfficePackage {
  mainPart: string;
  /** Returns false if it stopped before the end of the part. */
  visit(path: string, visitor: XmlVisitor, signal?: AbortSignal): Promise<boolean>;
  relationshipsOf(path: string): Promise<Relationship[]>;
}

const maxPartBytes = 32 * MiB;
const maxDepth = 256;
const sliceBytes = 64 * 1024;

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Office keeps both encrypted files and its formats from before 2007 in a compound file. */
async function refuseCompoundFile(file: Readable): Promise<void> {
  const header = await file.read(0, 512);
  if (header.length < 512 || hexOf(header.subarray(0, 8)) !== 'd0cf11e0a1b11ae1') return;
  const fields = new DataView(header.buffer, header.byteOffset);
  const directory = (fields.getUint32(48, true) + 1) * 2 ** Math.min(12, fields.getUint16(30, true));
  const names = decodeLoosely(await file.read(directory, directory + 4096), 'utf-16le');
  throw new FormatError(
    /EncryptedPackage|EncryptionInfo|DataSpaces/.test(names)
      ? 'This file is encrypted with a password or a rights policy. Download it to open it.'
      : 'This file is in an older Office format (.xls or .doc), which has no preview. Download it to open it.',
  );
}

function parserFor(path: string, visitor: XmlVisitor): SaxesParser {
  const parser = new SaxesParser();
  let depth = 0;
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > maxDepth) throw new FormatError(`The part “${path}” is nested too deeply to read.`);
    const local: Record<string, string> = {};
    for (const key in attributes) local[localName(key)] = attributes[key] ?? '';
    visitor.open?.(localName(name), local);
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    visitor.close?.(localName(name));
  });
  parser.on('text', (text) => visitor.text?.(text));
  parser.on('cdata', (text) => visitor.text?.(text));
  parser.on('error', () => {
    throw new FormatError(`The file is damaged: its part “${path}” is not valid XML.`);
  });
  return parser;
}

async function visitXml(
  content: StreamCursor,
  parser: SaxesParser,
  visitor: XmlVisitor,
  signal?: AbortSignal,
): Promise<boolean> {
  const yieldToPage = periodicYield();
  let slice = await content.take(sliceBytes);
  const decoder = new TextDecoder(slice[0] === 0xff ? 'utf-16le' : slice[0] === 0xfe ? 'utf-16be' : 'utf-8');
  for (; slice.length > 0; slice = await content.take(sliceBytes)) {
    parser.write(decoder.decode(slice, { stream: true }));
    if (visitor.isDone?.() || content.position > maxPartBytes) return false;
    await yieldToPage();
    signal?.throwIfAborted();
  }
  parser.close();
  return true;
}

/** A target is relative to the part that names it, unless it begins with a slash. */
function resolvePath(from: string, target: string): string {
  const segments = target.startsWith('/') ? [] : from.split('/').slice(0, -1);
  for (const segment of target.split('/')) {
    if (segment === '..') segments.pop();
    else if (segment !== '.' && segment !== '') segments.push(segment);
  }
  return segments.join('/');
}

export async function openOfficePackage(file: Readable): Promise<OfficePackage> {
  await refuseCompoundFile(file);
  let listing = await listZip(file);
  while (listing.more) listing = await listing.more();
  // Part names ignore case, and some programs write them with backslashes or leave their spaces unescaped.
  const keyOf = (path: string): string =>
    path.toLowerCase().replaceAll('\\', '/').replaceAll('%20', ' ').replace(/^\//, '');
  const parts = new Map(listing.entries.map((entry) => [keyOf(entry.name), entry]));

  const visit: OfficePackage['visit'] = async (path, visitor, signal) => {
    const { open, whyUnreadable } = parts.get(keyOf(path)) ?? {};
    if (!open) throw new FormatError(`The file is damaged: its part “${path}” is missing.`);
    if (whyUnreadable) throw new FormatError(`The part “${path}” cannot be read. ${whyUnreadable}`);
    const content = new StreamCursor(await open());
    try {
      return await visitXml(content, parserFor(path, visitor), visitor, signal);
    } finally {
      await content.cancel().catch(() => undefined);
    }
  };

  const relationshipsOf: OfficePackage['relationshipsOf'] = async (path) => {
    const list = path.replace(/[^/]*$/, '_rels/$&.rels');
    const found: Relationship[] = [];
    if (!parts.has(keyOf(list))) return found;
    await visit(list, {
      open(name, { Id: id = '', Type = '', Target = '' }) {
        if (name === 'Relationship')
          found.push({ id, type: Type.slice(Type.lastIndexOf('/') + 1), path: resolvePath(path, Target) });
      },
    });
    return found;
  };

  const main = (await relationshipsOf('')).find(({ type }) => type === 'officeDocument');
  if (!main) throw new FormatError('This ZIP file is not an Office file. Show it as ZIP to see its entries.');
  return { mainPart: main.path, visit, relationshipsOf };
}
