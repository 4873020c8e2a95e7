import fc from 'fast-check';

const texts = [
  ...['', ' ', '\0', 'a\0b', 'a\0/', '\ud800', 'a\udfffb', '\ud800/', '\uffff', '\u{10ffff}', '\u{10ffff}/'],
  ...['\r\nx: y', '\x01', '\x7f', '\u202e', 'İß😀', 'é/', '%', '%00', '_', '\\', "'", '"', '<a>&', ']]>'],
  ...['/', '//', '.', '..', '../', 'a/../', '*', '**?[(', '$&', '{a}', 'a=b=', '=', 'null', '0', '-1'],
  ...['__proto__', 'constructor', 'toString', 'a:b', 'a.b', 'UPPER'],
  ...[255, 1024, 1025, 9000].map((length) => 'x'.repeat(length)),
  '😀'.repeat(256),
  'a/'.repeat(512),
];

export const hostileText = fc.oneof(
  { weight: 3, arbitrary: fc.constantFrom('a\0b', 'a\ud800') },
  { weight: 6, arbitrary: fc.constantFrom(...texts) },
  { weight: 1, arbitrary: fc.string({ unit: 'binary' }) },
);

const most = Number.MAX_SAFE_INTEGER;
export const hostileNumber = fc.constantFrom(0, -1, 0.5, 2 ** 31, 2 ** 32, 1e13, most, -most, 2 ** 63, 1e308);

export const hostileTime = fc.constantFrom(
  ...['0000-01-01T00:00:00Z', '0000-01-01T00:00:00+23:59', '0001-01-01T00:00:00Z', '1969-12-31T23:59:59Z'],
  ...['1970-01-01T00:00:00Z', '2038-01-19T03:14:08Z', '9999-12-31T23:59:59.999Z'],
  ...['9999-12-31T23:59:59-23:59', '+275760-09-13T00:00:00Z', '2026-02-30T00:00:00Z', '2016-12-31T23:59:60Z'],
  `2030-01-01T00:00:00.${'9'.repeat(400)}Z`,
);

export const wrongType = fc.constantFrom(null, true, 7, 'text', [], [[]], {}, { toString: 1 });

/** Cursors are not signed, so a caller can write any position. This has the fields of every list's. */
export function forgedCursor(known: Record<string, unknown>) {
  const position = {
    ...{ id: '0', key: known.key, versionId: known.versionId, uploadId: 'x', token: 'x', after: '' },
    ...{ connection: known.connection, bucket: known.bucket },
  };
  const scalar = fc.oneof(hostileText, hostileText, hostileNumber, wrongType);
  const changed = fc
    .tuple(fc.constantFrom(...Object.keys(position)), scalar)
    .map(([name, value]) => ({ ...position, [name]: value }));
  return fc
    .oneof(hostileText, hostileNumber, changed, changed)
    .map((value) => Buffer.from(JSON.stringify(value)).toString('base64url'));
}

export const hostileHeaders = fc.constantFrom(
  ...['bytes=0-', 'bytes=9-1', 'bytes=-0', `bytes=${'9'.repeat(30)}-`].map((range) => ({ range })),
  ...['', '"', '"é"', 'W/"a", "b"'].map((value) => ({ 'if-match': value })),
  ...['x', 'A'.repeat(43) + '='].map((key) => ({ 'strata-customer-key': key })),
  ...['é', ';;', 'x'.repeat(9000)].flatMap((text) =>
    ['content-type', 'content-encoding', 'strata-code', 'if-modified-since', 'cookie'].map((name) => ({
      [name]: text,
    })),
  ),
);
