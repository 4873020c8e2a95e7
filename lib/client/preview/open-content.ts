import { isGzip, typeBySignature } from '@/lib/model/objects/file-signatures';
import { MiB } from '@/lib/model/objects/parts';
import { contentCoding, mediaType } from '@/lib/model/objects/serving';
import { gunzip, readUpTo } from '../bytes';
import { type ContentSource, readRange, readStream } from '../content-source';
import { type Detected, detectEncoding } from '../text/detect-encoding';

export type PreviewKind =
  'image' | 'svg' | 'audio' | 'video' | 'pdf' | 'parquet' | 'table' | 'markdown' | 'json' | 'text' | 'hex';

/** Bytes with random access. `end` is exclusive. */
export interface Readable {
  size: number;
  read(start: number, end: number): Promise<Uint8Array<ArrayBuffer>>;
}

export interface Content extends Readable {
  source: ContentSource;
  kind: PreviewKind;
  /** Absent for what is not text. */
  text?: Detected;
  /** Explains why only part of the content is available. */
  truncationNotice?: string;
}

const firstBytes = 256 * 1024;
const maxUnpackedBytes = 16 * MiB;
const truncationNotices = {
  whole: undefined,
  cut: 'A compressed file can only be read from its start, so this is its first 16 MiB.',
  broken: 'The rest could not be unpacked: the file is damaged.',
};

const textKinds: [PreviewKind, RegExp][] = [
  ['svg', /^(svg|image\/svg\+xml)$/],
  ['table', /^(csv|tsv|tab|text\/(csv|tab-separated-values))$/],
  ['markdown', /^(md|markdown|text\/markdown)$/],
  ['json', /^(json|geojson|application\/(.+\+)?json)$/],
];

/** The content takes priority over the name, so that an HTML page stored as `photo.png` is shown as text. */
function kindOf(
  { name, headers }: ContentSource,
  start: Uint8Array,
  isText: boolean,
  playable: boolean,
): PreviewKind {
  const found = typeBySignature(start) ?? '';
  if (found.endsWith('pdf')) return 'pdf';
  if (found.endsWith('parquet')) return 'parquet';
  const extension = /\.([^./]+?)(\.gz)?$/i.exec(name)?.[1]?.toLowerCase() ?? '';
  if (isText)
    return (
      [extension, mediaType(headers)].flatMap((hint) =>
        textKinds.filter(([, fits]) => fits.test(hint)),
      )[0]?.[0] ?? 'text'
    );
  // Ogg, WebM and MP4 files can be either audio or video.
  const hints = found.startsWith('image') ? [found] : [/^(audio|video)/.exec(mediaType(headers))?.[0], found];
  const medium = hints.flatMap((hint) =>
    (['image', 'audio', 'video'] as const).filter((kind) => hint?.startsWith(kind)),
  )[0];
  return (playable && medium) || 'hex';
}

/** Reads a version's first bytes and decides how to show it. The rest is read only when a view needs it. */
export async function openContent(source: ContentSource, signal?: AbortSignal): Promise<Content> {
  const stored = await readRange(source, 0, firstBytes, signal);
  const coding = contentCoding(source.headers);
  const unpacking = isGzip(stored)
    ? gunzip(await readStream(source, signal))
    : /^(br|zstd|deflate)$/.test(coding ?? '') && (await readStream(source, signal, source.url));
  const unpacked = unpacking ? await readUpTo(unpacking, maxUnpackedBytes) : undefined;
  const usable = unpacked?.bytes.length || unpacked?.end === 'whole' ? unpacked : undefined;
  const held = usable?.bytes ?? stored;
  const size = usable ? held.length : source.size;
  const start = held.subarray(0, firstBytes);
  const text = detectEncoding(start, {
    ...source.headers,
    // Silent audio and single-colour images also contain few control characters, so known binary types are checked
    // strictly.
    loosely: !typeBySignature(start),
    cut: start.length < size || usable?.end === 'cut',
  });
  return {
    source,
    size,
    text,
    kind: kindOf(source, start, text !== undefined, !usable || coding !== undefined),
    truncationNotice: unpacked && truncationNotices[unpacked.end],
    read: async (from, to) =>
      Math.min(to, size) <= held.length ? held.slice(from, to) : readRange(source, from, to),
  };
}
