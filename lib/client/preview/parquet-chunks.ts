import { parquetHeader } from 'hyparquet/src/column.js';
import type { ColumnChunk, FileMetaData } from 'hyparquet/src/types.js';

/** The part of one row group that holds one stored column. The rows count from the start of the group. */
export interface Chunk {
  column: string;
  encrypted: boolean;
  start: number;
  end: number;
  firstRow: number;
  endRow: number;
}

function chunkOf({ meta_data: meta, crypto_metadata }: ColumnChunk, firstRow: number, endRow: number): Chunk {
  if (!meta) throw new Error('a column has no metadata');
  const start = Number(meta.dictionary_page_offset || meta.data_page_offset);
  const end = start + Number(meta.total_compressed_size);
  if (!(start >= 0 && end >= start)) throw new Error('a column has an invalid position');
  const column = meta.path_in_schema[0] ?? '';
  return { column, encrypted: crypto_metadata !== undefined, start, end, firstRow, endRow };
}

/** The chunks of every row group that has some of these rows. */
export function chunksOfRows({ row_groups: groups }: FileMetaData, from: number, to: number): Chunk[] {
  let groupEnd = 0;
  return groups.flatMap(({ columns, num_rows: rows }) => {
    const groupStart = groupEnd;
    groupEnd += Number(rows);
    const [first, end] = [Math.max(from, groupStart) - groupStart, Math.min(to, groupEnd) - groupStart];
    return first < end ? columns.map((column) => chunkOf(column, first, end)) : [];
  });
}

/** hyparquet reads across gaps of this size, so each of its reads lies within one of the joined ranges. */
const maxGap = 8192;

/** Joins neighbouring chunks, so that they take few requests. */
export function joinedRanges(chunks: Chunk[]): { start: number; end: number }[] {
  const ranges: { start: number; end: number }[] = [];
  for (const { start, end } of chunks.toSorted((a, b) => a.start - b.start)) {
    const last = ranges.at(-1);
    if (last && start - last.end <= maxGap) last.end = Math.max(last.end, end);
    else ranges.push({ start, end });
  }
  return ranges;
}

/**
 * Estimates the memory that decoding a chunk's rows takes, from its page headers alone. Values count too, because a
 * few bytes can stand for billions of them. Only a flat column can skip the pages of other rows.
 */
export function unpackedBytes(bytes: ArrayBuffer, { firstRow, endRow }: Chunk, isFlat: boolean): number {
  const reader = { view: new DataView(bytes), offset: 0 };
  let [total, row] = [0, 0];
  while (reader.offset < bytes.byteLength - 1 && (!isFlat || row < endRow)) {
    const header = parquetHeader(reader);
    const data = header.data_page_header ?? header.data_page_header_v2;
    const values = (data ?? header.dictionary_page_header)?.num_values ?? 0;
    if (![header.compressed_page_size, header.uncompressed_page_size, values].every((size) => size >= 0))
      throw new Error('a page has an invalid header');
    reader.offset += header.compressed_page_size;
    if (data) row += values;
    if (!data || !isFlat || row >= firstRow)
      total += header.uncompressed_page_size + values * (isFlat ? 8 : 32);
  }
  return total;
}
