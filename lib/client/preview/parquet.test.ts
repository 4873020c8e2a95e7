import { expect, test } from 'vitest';
import { inflatingParquet, parquet, parquetWithPage, zstdZeros } from '@/e2e/support/sample-parquet';
import { readParquetRows } from './parquet';
import { cachedRanges } from './range-cache';
import { readable } from './test-support/readable';

const firstRows = (bytes) => readParquetRows(readable(bytes), 0, 100);
const decimal = (type, scale, more = {}) => ({
  type,
  converted_type: 'DECIMAL',
  precision: 38,
  scale,
  ...more,
});
const timed = (type, unit, isAdjustedToUTC) => ({
  type: 'INT64',
  logical_type: { type, unit, isAdjustedToUTC },
});
const fixed = (length, more) => ({ type: 'FIXED_LEN_BYTE_ARRAY', type_length: length, ...more });

test.each([
  ['12345678901234567.89', decimal('INT64', 2), 1234567890123456789n],
  ['-0.05', decimal('INT32', 2), -5n],
  ['1.500', decimal('BYTE_ARRAY', 3), 1500n],
  [
    `-${'9'.repeat(28)}.${'9'.repeat(10)}`,
    decimal('FIXED_LEN_BYTE_ARRAY', 10, { type_length: 16 }),
    1n - 10n ** 38n,
  ],
  ['1.20', { type: 'INT32', logical_type: { type: 'DECIMAL', precision: 5, scale: 2 } }, 120],
  ['2024-02-29', { type: 'INT32', converted_type: 'DATE' }, 19_782],
  ['0001-01-01', { type: 'INT32', logical_type: { type: 'DATE' } }, -719_162],
  ['2023-11-14T22:13:20.123456Z', { type: 'INT64', converted_type: 'TIMESTAMP_MICROS' }, 1700000000123456n],
  ['2023-11-14T22:13:20.123456789', timed('TIMESTAMP', 'NANOS', false), 1700000000123456789n],
  ['1969-12-31T23:59:59.999999Z', timed('TIMESTAMP', 'MICROS', true), -1n],
  ['292278994-08-17T07:12:55.807Z', timed('TIMESTAMP', 'MILLIS', true), 2n ** 63n - 1n],
  ['01:02:03.000004', timed('TIME', 'MICROS', false), 3723000004n],
  ['19.99', { type: 'FLOAT' }, 19.99],
  ['16777216', { type: 'FLOAT' }, 16777216],
  ['NaN', { type: 'FLOAT' }, NaN],
  ['0.1', fixed(2, { logical_type: { type: 'FLOAT16' } }), 0.1],
  ['0.30000000000000004', { type: 'DOUBLE' }, 0.1 + 0.2],
  ['-0', { type: 'DOUBLE' }, -0],
  ['9007199254740993', { type: 'INT64' }, 9007199254740993n],
  ['18446744073709551615', { type: 'INT64', converted_type: 'UINT_64' }, 2n ** 64n - 1n],
  ['4294967295', { type: 'INT32', converted_type: 'UINT_32' }, 4294967295],
  ['false', { type: 'BOOLEAN' }, false],
  ['groß', { type: 'BYTE_ARRAY', converted_type: 'UTF8' }, 'groß'],
  ['', { type: 'BYTE_ARRAY', converted_type: 'UTF8' }, ''],
  ['{"a":[1]}', { type: 'BYTE_ARRAY', converted_type: 'JSON' }, { a: [1] }],
  [
    '{"id":12345678901234567890}',
    { type: 'BYTE_ARRAY', logical_type: { type: 'JSON' } },
    Buffer.from('{"id":12345678901234567890}'),
  ],
  ['0xff00', { type: 'BYTE_ARRAY' }, Uint8Array.of(255, 0)],
  ['P1M2DT0.003S', fixed(12, { converted_type: 'INTERVAL' }), new Uint8Array(Uint32Array.of(1, 2, 3).buffer)],
  [
    '01010101-0101-0101-0101-010101010101',
    fixed(16, { logical_type: { type: 'UUID' } }),
    new Uint8Array(16).fill(1),
  ],
])('the value %s is shown exactly', async (text, element, value) => {
  // Repeated values are written with a dictionary.
  for (const times of [1, 50]) {
    const { rows, notices } = await firstRows(
      parquet([{ name: 'v', ...element, data: [null, ...Array(times).fill(value)] }]),
    );
    expect({ rows, notices }).toEqual({ rows: [[null], ...Array(times).fill([text])], notices: [] });
  }
});

test('values in lists, maps and structs are as exact as the others', async () => {
  const optional = { repetition_type: 'OPTIONAL' };
  const { rows, notices } = await firstRows(
    parquet([
      {
        name: 'prices',
        converted_type: 'LIST',
        num_children: 1,
        below: [
          { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
          { name: 'element', ...optional, ...decimal('INT64', 2) },
        ],
        data: [[1234567890123456789n, null], [], null],
      },
      {
        name: 'rates',
        converted_type: 'MAP',
        num_children: 1,
        below: [
          { name: 'key_value', repetition_type: 'REPEATED', num_children: 2 },
          { name: 'key', repetition_type: 'REQUIRED', type: 'BYTE_ARRAY', converted_type: 'UTF8' },
          { name: 'value', ...optional, type: 'FLOAT' },
        ],
        data: [{ a: 19.99, b: null }, {}, null],
      },
      {
        name: 'order',
        num_children: 1,
        below: [{ name: 'day', ...optional, type: 'INT32', converted_type: 'DATE' }],
        data: [{ day: 1 }, { day: null }, null],
      },
    ]),
  );
  expect(notices).toEqual([]);
  expect(rows).toEqual([
    ['[12345678901234567.89,null]', '{"a":19.99,"b":null}', '{"day":"1970-01-02"}'],
    ['[]', '{}', '{"day":null}'],
    [null, null, null],
  ]);
});

test('the schema names each type, and a very long value says that it is cut', async () => {
  const { schema, rows } = await firstRows(
    parquet([
      { name: 'id', ...decimal('INT64', 2), repetition_type: 'REQUIRED', data: [1n] },
      { name: 'text', type: 'BYTE_ARRAY', converted_type: 'UTF8', data: ['€'.repeat(50_000)] },
    ]),
  );
  expect(schema).toEqual([
    { name: 'id', type: 'DECIMAL(38, 2), as INT64', required: true },
    { name: 'text', type: 'STRING, as BYTE_ARRAY', required: false },
  ]);
  expect(rows[0][1]).toBe(`${'€'.repeat(10_000)}… (the rest is not shown)`);
});

const numbers = (length, options = {}) =>
  parquet([{ name: 'n', type: 'DOUBLE', data: Array.from({ length }, (_, i) => i) }], options);

test('only the footer and the row groups of the rows are read, and each only once', async () => {
  const content = readable(numbers(200_000, { rowGroupSize: 10_000, codec: 'UNCOMPRESSED' }));
  const cached = cachedRanges(content);
  const { rowCount, rows } = await readParquetRows(cached, 0, 100);
  expect([rowCount, rows.length, rows[99]]).toEqual([200_000, 100, ['99']]);
  expect((await readParquetRows(cached, 100, 200)).rows[0]).toEqual(['100']);
  expect(content.size).toBeGreaterThan(1_500_000);
  expect(content.ranges).toHaveLength(2);
  expect(content.ranges.filter(([from, to]) => to > 100_000 && from < 1_000_000)).toEqual([]);
});

test('rows come from every row group', async () => {
  const content = readable(numbers(250, { rowGroupSize: 30 }));
  const pages = await Promise.all([0, 100, 200].map((from) => readParquetRows(content, from, from + 100)));
  expect(pages.flatMap(({ rows }) => rows.flat())).toEqual(Array.from({ length: 250 }, (_, i) => String(i)));
});

test('a file without rows has its schema', async () => {
  expect(await firstRows(numbers(0))).toMatchObject({ header: ['n'], rowCount: 0, rows: [] });
});

test.each([
  ['is encrypted', Buffer.from('PARE\x10\0\0\0 secret \x08\0\0\0PARE')],
  ['was cut short', numbers(10).subarray(0, -20)],
  ['footer of this Parquet file is damaged', Buffer.from('PAR1\xff\xff\xff\xff\x04\0\0\0PAR1', 'latin1')],
])('a file that cannot be read names the cause: %s', async (cause, bytes) => {
  await expect(firstRows(bytes)).rejects.toThrow(cause);
});

test.each([
  ['more than the 256 MiB', inflatingParquet()],
  [
    'more than the 256 MiB',
    parquetWithPage({ codec: 'UNCOMPRESSED', unpacked: 8, values: 2e9, content: Buffer.alloc(8) }),
  ],
  ['damaged', parquetWithPage({ codec: 'SNAPPY', unpacked: 8, values: 1, content: Buffer.alloc(8, 255) })],
])('a column that cannot be read names the cause: %s', async (cause, bytes) => {
  expect(await firstRows(bytes)).toMatchObject({ header: [], notices: [expect.stringContaining(cause)] });
});

test('a Zstandard page is unpacked no further than its header says', async () => {
  const page = { codec: 'ZSTD', unpacked: 16, values: 2, content: zstdZeros(16_000) };
  expect((await firstRows(parquetWithPage(page))).rows).toEqual([['0'], ['0']]);
});
