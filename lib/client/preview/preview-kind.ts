import { isTarHeader, typeBySignature } from '@/lib/model/objects/file-signatures';
import { mediaType } from '@/lib/model/objects/serving';
import type { ContentSource } from '../content-source';
import { decodeLoosely, type Encoding } from '../text/encodings';

export type PreviewKind =
  | 'image'
  | 'svg'
  | 'audio'
  | 'video'
  | 'pdf'
  | 'parquet'
  | 'zip'
  | 'tar'
  | 'workbook'
  | 'document'
  | 'table'
  | 'markdown'
  | 'json'
  | 'json-lines'
  | 'text'
  | 'hex';

/** Each kind with the extensions and media types that suggest it. */
type Hints = [PreviewKind, RegExp][];

const textKinds: Hints = [
  ['svg', /^(svg|image\/svg\+xml)$/],
  ['table', /^(csv|tsv|tab|text\/(csv|tab-separated-values))$/],
  ['markdown', /^(md|markdown|text\/markdown)$/],
  ['json-lines', /^(application\/(x-)?)?(jsonl|ndjson|jsonlines)$/],
  ['json', /^(json|geojson|application\/(.+\+)?json)$/],
];
const officeKinds: Hints = [
  ['workbook', /^xl[st][xm]$|officedocument\.spreadsheetml\./],
  ['document', /^do[ct][xm]$|officedocument\.wordprocessingml\./],
];
/** Without its signature such a file is probably damaged or encrypted, and its own view can say which. */
const containerKinds: Hints = [...officeKinds, ['zip', /^zip$/], ['tar', /^(tar|tgz|tzst)$/]];

/** Log services often give JSON Lines the extension `.json`. */
const beginsWithRecords = (text: string): boolean => /^\uFEFF?\{.*\}[ \t]*\r?\n\s*\{/.test(text);

/** An Office file begins with one of the parts that describe it, and its main part follows soon. */
function officeKindOf(start: Uint8Array): PreviewKind | undefined {
  const text = decodeLoosely(start, 'windows-1252');
  if (!/^(\[Content_Types\]\.xml|_rels\/\.rels|docProps\/)/.test(text.slice(30, 60))) return undefined;
  const folder = /(xl)\/workbook\.xml|(word)\/document\.xml/.exec(text);
  return folder ? (folder[1] ? 'workbook' : 'document') : undefined;
}

/** The content takes priority over the name, so that an HTML page stored as `photo.png` is shown as text. */
export function previewKind(
  { name, headers }: Pick<ContentSource, 'name' | 'headers'>,
  start: Uint8Array,
  encoding: Encoding | undefined,
  playable: boolean,
): PreviewKind {
  if (isTarHeader(start)) return 'tar';
  const found = typeBySignature(start) ?? '';
  if (found.endsWith('pdf')) return 'pdf';
  if (found.endsWith('parquet')) return 'parquet';
  const extension = /\.([^./]+?)(\.gz|\.zstd?)?$/i.exec(name)?.[1]?.toLowerCase() ?? '';
  const suggested = (kinds: Hints): PreviewKind | undefined =>
    [extension, mediaType(headers)].flatMap((hint) => kinds.filter(([, fits]) => fits.test(hint)))[0]?.[0];
  if (found === 'application/zip') return officeKindOf(start) ?? suggested(officeKinds) ?? 'zip';
  if (encoding) {
    const kind = suggested(textKinds) ?? 'text';
    return kind === 'json' && beginsWithRecords(decodeLoosely(start, encoding)) ? 'json-lines' : kind;
  }
  // Ogg, WebM and MP4 files can be either audio or video.
  const hints = found.startsWith('image') ? [found] : [/^(audio|video)/.exec(mediaType(headers))?.[0], found];
  const medium = hints.flatMap((hint) =>
    (['image', 'audio', 'video'] as const).filter((kind) => hint?.startsWith(kind)),
  )[0];
  return (playable && medium) || (!found && suggested(containerKinds)) || 'hex';
}
