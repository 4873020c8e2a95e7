import { expect, test } from 'vitest';
import { previewKind } from './preview-kind';
import { tarEntry, zipOf } from './test-support/archives';
import { compoundFile, documentOf, workbookOf } from './test-support/office';

test('a container is recognised by its content, and a damaged one by its name', async () => {
  const kindOf = (name: string, bytes: Uint8Array) =>
    previewKind({ name, headers: {} }, bytes, undefined, true);
  const workbook = await workbookOf({ One: '' });
  expect(kindOf('export', workbook)).toBe('workbook');
  expect(kindOf('letter.xlsx', await documentOf(''))).toBe('document');
  expect(kindOf('app.jar', await zipOf({ 'a.xlsx': [workbook, { level: 0 }] }))).toBe('zip');
  expect(kindOf('backup', tarEntry('%PDF-notes'))).toBe('tar');
  expect(kindOf('secret.xlsx', compoundFile('EncryptedPackage'))).toBe('workbook');
  expect(kindOf('broken.tar.zst', Uint8Array.of(1, 2))).toBe('tar');
});

test.each([
  ['a.jsonl.gz', '1', 'json-lines'],
  ['a.ndjson.zst', '1', 'json-lines'],
  ['a.json', '{"a":1}\r\n{"a":2}', 'json-lines'],
  ['a.json', '{"a":1}\n', 'json'],
  ['a.csv.zst', 'a,b', 'table'],
  ['a.xlsx', '<html>', 'text'],
])('the text file %s with %j is shown as %s', (name, text, kind) => {
  expect(previewKind({ name, headers: {} }, Buffer.from(text), 'utf-8', true)).toBe(kind);
});
