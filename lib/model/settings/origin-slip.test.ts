import { expect, test } from 'vitest';
import { originSlip } from './origin-slip';

test.each([
  ['app.example.com', 'https://app.example.com', /no scheme/],
  ['localhost:3000', 'http://localhost:3000', /no scheme/],
  ['//app.example.com/', 'https://app.example.com', /no scheme/],
  ['*.example.com', 'https://*.example.com', /no scheme/],
  ['https://app.example.com/', 'https://app.example.com', /ends with a slash/],
  ['http://app.example.com:81/upload?a=1', 'http://app.example.com:81', /has a path/],
])('%s probably means %s', (origin, likely, warning) => {
  expect(originSlip(origin)).toEqual({ likely, warning: expect.stringMatching(warning) });
});

test.each([
  '*',
  'null',
  'https://*.example.com',
  'http://[::1]:8900',
  '*://example.com',
  'capacitor://localhost',
])('%s gets no warning', (origin) => expect(originSlip(origin)).toBeUndefined());
