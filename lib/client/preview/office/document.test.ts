import { expect, test } from 'vitest';
import { documentOf, paragraph, run, workbookOf } from '../test-support/office';
import { readable } from '../test-support/readable';
import { readDocument } from './document';

const read = async (body: string) => readDocument(readable(await documentOf(body)));
const cell = (content: string) => `<w:tc>${content}</w:tc>`;

test('paragraphs, breaks and tables become lines and tabs', async () => {
  const body = `
    <w:p><w:pPr><w:tabs><w:tab/></w:tabs></w:pPr>${run('a &amp; ')}${run('b')}<w:r><w:tab/><w:t>c</w:t><w:br/></w:r>${run('d')}</w:p>
    <w:p/>
    <w:tbl><w:tr>${cell(paragraph('1') + paragraph('2'))}${cell('<w:p/>')}${cell(paragraph('3'))}</w:tr></w:tbl>
    <w:p><w:r><w:instrText>PAGE</w:instrText></w:r><mc:Choice>${run('once')}</mc:Choice><mc:Fallback>${run('once')}</mc:Fallback></w:p>`;
  expect(await read(body)).toEqual({ text: 'a & b\tc\nd\n\n1 2\t\t3\nonce', notices: [] });
});

test('tracked changes are accepted, with a notice', async () => {
  const body = `<w:p><w:del><w:r><w:delText>10</w:delText></w:r></w:del><w:moveFrom>${run('x')}</w:moveFrom><w:ins>${run('20')}</w:ins></w:p>`;
  expect(await read(body)).toEqual({ text: '20', notices: [expect.stringContaining('tracked changes')] });
});

test('a long document is cut, and another kind of file is refused', async () => {
  const { text, notices } = await read(paragraph('word '.repeat(20)).repeat(10_000));
  expect([text.length, notices]).toEqual([500_000, [expect.stringContaining('too long')]]);
  await expect(readDocument(readable(await workbookOf({ One: '' })))).rejects.toThrow('not a Word document');
});
