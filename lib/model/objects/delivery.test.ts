import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { deliveryWarnings, describeCaching } from './delivery';

const text = Buffer.from('<p>text');
const gzip = gzipSync(text);
const png = Buffer.from('\x89PNG\r\n\x1A\n', 'latin1');

test.each([
  ['text/html', 'gzip', text, undefined, /says gzip, but the bytes are not compressed/],
  ['text/html', 'br', gzip, undefined, /says br, but the bytes are application\/gzip/],
  ['text/html', 'UTF-8', text, text, /no compression/],
  ['text/html', undefined, gzip, gzip, /Content-Encoding is not set/],
  ['text/html', 'gzip', gzipSync(gzip), gzip, /twice/],
  ['image/jpeg', undefined, png, png, /says image\/jpeg, but the bytes are image\/png/],
  ['image/png', undefined, text, text, /not that/],
  [undefined, undefined, png, png, /will download it/],
])('%s in %s is warned of (%#)', (contentType, contentEncoding, stored, content, warning) => {
  expect(deliveryWarnings({ contentType, contentEncoding }, stored, content)).toEqual([
    expect.stringMatching(warning),
  ]);
});

test.each([
  ['text/html; charset=utf-8', 'gzip,aws-chunked', gzip, text],
  ['application/x-gzip', undefined, gzip],
  ['IMAGE/PNG', 'identity', png],
  ['image/png', 'gzip', Buffer.alloc(0)],
  ['application/epub+zip', undefined, Buffer.from('PK\x03\x04')],
  ['text/csv', undefined, Buffer.from('\uFEFFa,b', 'utf16le')],
  ['application/zip', undefined, Buffer.from('PK\x05\x06')],
])('%s in %s raises no false alarm (%#)', (contentType, contentEncoding, stored, content = stored) => {
  expect(deliveryWarnings({ contentType, contentEncoding }, stored, content)).toEqual([]);
});

test.each([
  [{}, /about 2 days/, /own default/],
  [{ cacheControl: 'public, MAX-AGE=5400' }, /for 1.5 hours/, /for 1.5 hours/],
  [{ cacheControl: 'max-age=31536000,immutable' }, /1 year,.*reload/, /1 year,/],
  [{ cacheControl: 'max-age=0, s-maxage=60' }, /before every use/, /1 minute,/],
  [{ cacheControl: 'private, max-age=60' }, /1 minute/, /Never/],
  [{ cacheControl: 'no-store, max-age=60' }, /Never/, /Never/],
  [{ cacheControl: 'no-cache, max-age=60, immutable' }, /at once\.$/, /at once\.$/],
  [{ cacheControl: 'max-age=soon' }, /before every use/, /before every use/],
  [{ expires: 'Thu, 22 Jan 2026 00:00:00 GMT' }, /1 day,/, /1 day,/],
  [{ expires: 'Thu, 22 Jan 2026 00:00:00 GMT', cacheControl: 'max-age=1' }, /1 second,/, /1 second,/],
  [{ expires: '0' }, /before every use/, /before every use/],
  [{ expires: '3600' }, /before every use/, /before every use/],
])('caching by %j', (headers, browsers, cdns) => {
  expect(describeCaching(headers, new Date('2026-01-01'), new Date('2026-01-21'))).toEqual({
    browsers: expect.stringMatching(browsers),
    cdns: expect.stringMatching(cdns),
  });
});
