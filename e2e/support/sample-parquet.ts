import { parquetMetadata } from 'hyparquet';
import { ByteWriter, parquetWriteBuffer } from 'hyparquet-writer';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { serializeTCompactProtocol } from 'hyparquet-writer/src/thrift.js';

/** A Parquet file. Each column is its schema element with its `data`, and the elements `below` it if it is nested. */
export function parquet(columns, options = {}) {
  const elements = columns.flatMap(({ data: _data, below = [], ...element }) => [
    { repetition_type: 'OPTIONAL', ...element },
    ...below,
  ]);
  return Buffer.from(
    parquetWriteBuffer({
      columnData: columns.map(({ name, data }) => ({ name, data })),
      schema: [{ name: 'root', num_children: columns.length }, ...elements],
      statistics: false,
      ...options,
    }),
  );
}

/** A file with one required INT64 column, `n`, whose only page has this header and content. */
export function parquetWithPage({ codec, unpacked, values, content }) {
  const column = { name: 'n', type: 'INT64', repetition_type: 'REQUIRED', data: [0n] };
  const metadata = parquetMetadata(new Uint8Array(parquet([column])).buffer);
  const writer = new ByteWriter();
  writer.appendBytes(Buffer.from('PAR1'));
  serializeTCompactProtocol(writer, {
    field_1: 0,
    field_2: unpacked,
    field_3: content.length,
    field_5: { field_1: values, field_2: 0, field_3: 3, field_4: 3 },
  });
  writer.appendBytes(content);
  const [group] = metadata.row_groups;
  metadata.num_rows = group.num_rows = BigInt(values);
  Object.assign(group.columns[0].meta_data, {
    codec,
    data_page_offset: 4n,
    dictionary_page_offset: undefined,
    total_compressed_size: BigInt(writer.offset - 4),
  });
  writeMetadata(writer, metadata);
  writer.appendBytes(Buffer.from('PAR1'));
  return Buffer.from(writer.getBuffer());
}

/** A Zstandard frame of zeros. Each block of 128 KiB takes four bytes. */
export function zstdZeros(blocks: number) {
  const block = (index: number) => [index === blocks - 1 ? 3 : 2, 0, 0x10, 0];
  return Buffer.from([
    0x28,
    0xb5,
    0x2f,
    0xfd,
    0,
    0x38,
    ...Array.from({ length: blocks }, (_, i) => block(i)).flat(),
  ]);
}

/** About 64 KB that unpack to 2 GB. */
export const inflatingParquet = () =>
  parquetWithPage({
    codec: 'ZSTD',
    unpacked: 16_000 << 17,
    values: 16_000 << 14,
    content: zstdZeros(16_000),
  });
