import { parquetMetadataAsync, parquetReadObjects, parquetSchema } from 'hyparquet';
import { compressors, decompressZstd } from 'hyparquet-compressors';
import type { AsyncBuffer, Compressors, FileMetaData, SchemaTree } from 'hyparquet/src/types.js';
import { count } from '@/lib/model/count';
import { MiB } from '@/lib/model/objects/parts';
import type { Readable } from './open-content';
import { type Chunk, chunksOfRows, joinedRanges, unpackedBytes } from './parquet-chunks';
import { cellText, exactParsers, storedSchema, typeText } from './parquet-values';
import { cachedRanges } from './range-cache';

export interface ParquetPage {
  schema: { name: string; type: string; required: boolean }[];
  rowCount: number;
  /** The rows that were asked for and exist. They count from 0, and `to` is exclusive. */
  from: number;
  to: number;
  /** The columns that were read. */
  header: string[];
  rows: (string | null)[][];
  /** Sentences about the columns that are missing or may be inexact. */
  notices: string[];
}

const maxColumns = 200;
/** A column of a row group can only be read whole. */
const maxStoredBytes = 48 * MiB;
const maxUnpackedBytes = 256 * MiB;
const footerBytes = 64 * 1024;

const boundedCompressors: Compressors = {
  ...compressors,
  // Without a buffer, the stream itself would decide how much is allocated.
  ZSTD: (input, length) => decompressZstd(input, new Uint8Array(length)),
};

const causeOf = (error: unknown): string =>
  error instanceof RangeError || error instanceof TypeError || !(error instanceof Error)
    ? 'the data is not valid Parquet'
    : error.message.replace(/^parquet /, '');

async function readFooter(file: AsyncBuffer): Promise<{ metadata: FileMetaData; root: SchemaTree }> {
  const tail = await file.slice(Math.max(0, file.byteLength - footerBytes));
  const magic = new TextDecoder().decode(tail.slice(-4));
  if (magic === 'PARE')
    throw new Error('This Parquet file is encrypted. Download it, and open it with its key.');
  if (magic !== 'PAR1' || tail.byteLength < 12)
    throw new Error('This Parquet file has no footer. It was cut short, or its writer did not finish it.');
  const length = new DataView(tail).getUint32(tail.byteLength - 8, true);
  if (length > maxStoredBytes && length < file.byteLength)
    throw new Error('The footer of this Parquet file is larger than 48 MiB, the most that a preview reads.');
  try {
    const metadata = await parquetMetadataAsync(file, { initialFetchSize: footerBytes });
    return { metadata, root: parquetSchema(metadata) };
  } catch (error) {
    throw new Error(`The footer of this Parquet file is damaged: ${causeOf(error)}.`);
  }
}

function namesText(names: string[]): string {
  const named = names.slice(0, 3).map((name) => `“${name}”`);
  const more = names.length > 3 ? ` and ${count(names.length - 3, 'other column')}` : '';
  return named.join(', ') + more;
}

const hasVariant = ({ element, children }: SchemaTree): boolean =>
  element.logical_type?.type === 'VARIANT' || children.some(hasVariant);

/** Chooses the columns to download. `omit` is told why each of the others is left out. */
function chooseColumns(
  root: SchemaTree,
  chunks: Chunk[],
  omit: (name: string, reason: string) => void,
): { column: SchemaTree; chunks: Chunk[] }[] {
  let room = maxStoredBytes;
  return root.children.flatMap((column, index) => {
    const { name } = column.element;
    const own = index < maxColumns ? chunks.filter((chunk) => chunk.column === name) : [];
    const bytes = own.reduce((sum, { start, end }) => sum + end - start, 0);
    if (index >= maxColumns) omit(name, `A preview shows up to ${maxColumns} columns.`);
    else if (own.some(({ encrypted }) => encrypted)) omit(name, 'The data is encrypted.');
    else if (bytes > room) omit(name, 'A preview downloads up to 48 MiB at a time.');
    else {
      room -= bytes;
      return [{ column, chunks: own }];
    }
    return [];
  });
}

/** Reads the footer, and then the row groups that hold these rows, by ranges. */
export async function readParquetRows(content: Readable, from: number, end: number): Promise<ParquetPage> {
  const { read } = cachedRanges(content);
  const file = {
    byteLength: content.size,
    slice: async (start: number, stop = content.size) => (await read(start, stop)).buffer,
  };
  const { metadata, root } = await readFooter(file);
  const rowCount = Number(metadata.num_rows);
  const to = Math.max(from, Math.min(end, rowCount));
  const omitted = new Map<string, string[]>();
  const omit = (name: string, reason: string): void =>
    void (omitted.get(reason)?.push(name) ?? omitted.set(reason, [name]));
  let chosen;
  try {
    chosen = chooseColumns(root, chunksOfRows(metadata, from, to), omit);
  } catch (error) {
    throw new Error(`The footer of this Parquet file is damaged: ${causeOf(error)}.`);
  }
  await Promise.all(joinedRanges(chosen.flatMap(({ chunks }) => chunks)).map((at) => read(at.start, at.end)));

  const options = {
    file,
    metadata: { ...metadata, schema: storedSchema(root) },
    compressors: boundedCompressors,
    parsers: exactParsers,
    utf8: false,
    rowStart: from,
    rowEnd: to,
  };
  const shown: { column: SchemaTree; cells: (string | null)[] }[] = [];
  let room = maxUnpackedBytes;
  for (const { column, chunks } of chosen) {
    const { name, repetition_type: repetition } = column.element;
    try {
      const isFlat = column.children.length === 0 && repetition !== 'REPEATED';
      let bytes = 0;
      for (const chunk of chunks)
        bytes += unpackedBytes(await file.slice(chunk.start, chunk.end), chunk, isFlat);
      if (bytes > room) {
        omit(name, 'The data unpacks to more than the 256 MiB that a preview can hold.');
        continue;
      }
      room -= bytes;
      const objects = to > from ? await parquetReadObjects({ ...options, columns: [name] }) : [];
      // A flat column's null is read as null, so undefined means that the file lacks the value.
      if (objects.length < to - from || (isFlat && objects.some((object) => object[name] === undefined)))
        throw new Error('some values are missing');
      shown.push({ column, cells: objects.map((object) => cellText(object[name], column)) });
    } catch (error) {
      omit(name, `The data is damaged or in an unsupported form: ${causeOf(error)}.`);
    }
  }

  const notices = [...omitted].map(([reason, names]) => `${namesText(names)} cannot be shown. ${reason}`);
  const variants = shown.flatMap(({ column }) => (hasVariant(column) ? column.element.name : []));
  if (variants.length > 0)
    notices.push(
      `VARIANT values in ${namesText(variants)} may show rounded numbers, and show no time zones.`,
    );
  return {
    schema: root.children.map(({ element }) => ({
      name: element.name,
      type: typeText(element),
      required: element.repetition_type === 'REQUIRED',
    })),
    rowCount,
    from,
    to,
    header: shown.map(({ column }) => column.element.name),
    rows: shown[0]?.cells.map((_, row) => shown.map(({ cells }) => cells[row] ?? null)) ?? [],
    notices,
  };
}
