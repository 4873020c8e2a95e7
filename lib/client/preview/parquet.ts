import { parquetMetadataAsync, parquetReadObjects, parquetSchema } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { MiB } from '@/lib/model/objects/parts';
import { hexOf } from '../bytes';
import type { Readable } from './open-content';

export interface ParquetStart {
  schema: { name: string; type: string; required: boolean }[];
  rowCount: number;
  /** The columns that were read. */
  header: string[];
  rows: string[][];
}

const maxRows = 100;
/** A column of a row group can only be read whole. */
const maxBytes = 48 * MiB;

function cellText(value: unknown): string {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'invalid date' : value.toISOString();
  if (value instanceof Uint8Array) return `0x${hexOf(value.subarray(0, 256))}`;
  if (typeof value !== 'object' || value === null) return String(value ?? '');
  return JSON.stringify(value, (_, inner: unknown) => (typeof inner === 'bigint' ? String(inner) : inner));
}

/** Reads the footer, and then the first row group, by ranges. */
export async function readParquetStart(content: Readable): Promise<ParquetStart> {
  const file = {
    byteLength: content.size,
    slice: async (start: number, end = content.size) => (await content.read(start, end)).buffer,
  };
  const metadata = await parquetMetadataAsync(file);
  const schema = parquetSchema(metadata).children.map(({ element }) => ({
    name: element.name,
    type:
      [element.logical_type?.type ?? element.converted_type, element.type].filter(Boolean).join(', as ') ||
      'STRUCT',
    required: element.repetition_type === 'REQUIRED',
  }));
  const [group] = metadata.row_groups;
  let room = maxBytes;
  const header = schema.flatMap(({ name }) => {
    const chunks = group?.columns.filter(({ meta_data: chunk }) => chunk?.path_in_schema[0] === name) ?? [];
    const bytes = chunks.reduce(
      (sum, { meta_data: chunk }) => sum + Number(chunk?.total_compressed_size ?? 0),
      0,
    );
    return bytes > room ? [] : ((room -= bytes), [name]);
  });
  const rowEnd = Math.min(maxRows, Number(group?.num_rows ?? 0));
  const objects: Record<string, unknown>[] =
    rowEnd > 0 && header.length > 0
      ? await parquetReadObjects({ file, metadata, compressors, columns: header, rowEnd })
      : [];
  const rows = objects.map((object) => header.map((name) => cellText(object[name])));
  return { schema, rowCount: Number(metadata.num_rows), header, rows };
}
