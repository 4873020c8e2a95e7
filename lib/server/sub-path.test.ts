import { expect, test } from 'vitest';
import { subPathOf, withoutSubPath, withSubPath } from './sub-path';

test('the root is no sub-path', () => {
  expect([undefined, 'https://example.test', 'https://example.test/a/b'].map(subPathOf)).toEqual([
    '',
    '',
    '/a/b',
  ]);
});

test.each([
  ['/tools/s3', '/', '/tools/s3'],
  ['/tools/s3/', '/', '/tools/s3'],
  ['/tools/s3?a=/', '/?a=/', '/tools/s3?a=/'],
  ['/tools/s3/?a=%2F', '/?a=%2F', '/tools/s3?a=%2F'],
  ['/tools/s3/s/token', '/s/token', '/tools/s3/s/token'],
  ['/api/health', '/api/health', '/tools/s3/api/health'],
  ['/tools/s3x', '/tools/s3x', '/tools/s3/tools/s3x'],
])('%s is %s to Strata and %s to Next', (asked, own, forNext) => {
  expect(withoutSubPath(asked, '/tools/s3')).toBe(own);
  expect(withSubPath(own, '/tools/s3')).toBe(forNext);
});
