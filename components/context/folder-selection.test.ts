import { expect, test } from 'vitest';
import { selectionBody, whyTooMany, withoutDeleted } from './folder-selection';

test('a selection of only deleted rows never becomes the whole folder', () => {
  const rows = [{ kind: 'object', key: 'a/b', deleted: true }];
  expect(() => selectionBody(withoutDeleted({ prefix: 'a/', rows }))).toThrow('Nothing is selected.');
});

test('objects and folders each have their own limit', () => {
  const many = (kind, length) => Array.from({ length }, (_, key) => ({ kind, key: String(key) }));
  const rows = [...many('object', 10_000), ...many('folder', 10_000)];
  expect(whyTooMany({ prefix: '', rows })).toBeUndefined();
  expect(whyTooMany({ prefix: '', rows: many('folder', 10_001) })).toMatch(/at most 10,000/);
});
