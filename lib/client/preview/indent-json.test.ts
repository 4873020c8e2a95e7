import fc from 'fast-check';
import { expect, test } from 'vitest';
import { indentJson } from './indent-json';

test('it lays a value out as JSON.stringify does', () => {
  fc.assert(
    fc.property(fc.jsonValue({ stringUnit: 'binary' }), fc.constantFrom(0, '\t'), (value, space) => {
      expect(indentJson(JSON.stringify(value, null, space))).toBe(JSON.stringify(value, null, 2));
    }),
    { seed: 6, numRuns: 300 },
  );
});

test('numbers, escapes, order and repeated names stay as typed', () => {
  expect(indentJson('{"2":12345678901234567890,"1":1.50,"1":"\\u00e9\\",{"}')).toBe(
    '{\n  "2": 12345678901234567890,\n  "1": 1.50,\n  "1": "\\u00e9\\",{"\n}',
  );
});

test('an empty list is closed up, deep nesting stays small, and what is not JSON throws', () => {
  expect(indentJson('[ \n]')).toBe('[]');
  expect(indentJson('['.repeat(2000) + ']'.repeat(2000)).length).toBeLessThan(400_000);
  expect(() => indentJson('{a:1}')).toThrow(SyntaxError);
});
