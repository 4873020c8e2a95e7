import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { readParquetStart } from './parquet';
import { readable } from './test-support/readable';

const written = (columnData, more = {}) =>
  readable(new Uint8Array(parquetWriteBuffer({ columnData, ...more })));

test('the schema and the values are shown as text', async () => {
  const start = await readParquetStart(
    written([
      { name: 'id', type: 'INT64', data: [9007199254740993n, 2n], nullable: false },
      { name: 'name', type: 'STRING', data: ['groß', null] },
      { name: 'at', type: 'TIMESTAMP', data: [new Date(0), null] },
      { name: 'more', type: 'JSON', data: [{ a: [1] }, null] },
    ]),
  );
  expect(start.schema.slice(0, 2)).toEqual([
    { name: 'id', type: 'INT64', required: true },
    { name: 'name', type: expect.stringMatching(/(UTF8|STRING), as BYTE_ARRAY/), required: false },
  ]);
  expect(start.rows).toEqual([
    ['9007199254740993', 'groß', '1970-01-01T00:00:00.000Z', '{"a":[1]}'],
    ['2', '', '', ''],
  ]);
});

const numbers = (length) => [{ name: 'n', type: 'DOUBLE', data: Array.from({ length }, (_, i) => i) }];

test('only the footer and the first row group are read', async () => {
  const content = written(numbers(200_000), { rowGroupSize: 10_000, codec: 'UNCOMPRESSED' });
  const { rowCount, rows } = await readParquetStart(content);
  expect([rowCount, rows.length, rows[99]]).toEqual([200_000, 100, ['99']]);
  expect(content.size).toBeGreaterThan(1_500_000);
  expect(content.ranges.filter(([from, to]) => to > 100_000 && from < 1_000_000)).toEqual([]);
});

test('a file without rows has its schema, and one that is cut short is refused', async () => {
  expect(await readParquetStart(written(numbers(0)))).toMatchObject({ header: ['n'], rowCount: 0, rows: [] });
  await expect(readParquetStart(readable(Buffer.from('PAR1 and no footer')))).rejects.toThrow(/parquet/i);
});
