import { zipOf } from './archives';

const typeBase = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

const relationships = (list: [type: string, target: string][]) =>
  `<Relationships>${list.map(([type, target], index) => `<Relationship Id="r${index}" Type="${typeBase}/${type}" Target="${target}"/>`).join('')}</Relationships>`;

interface WorkbookParts {
  /** The content of each `si` element. */
  strings?: string[];
  /** The number format of each style after the first, as a built-in id or a pattern. */
  formats?: (number | string)[];
  from1904?: boolean;
  hidden?: string;
}

/** `sheets` holds the rows of each sheet, as XML. */
export function workbookOf(
  sheets: Record<string, string>,
  { strings = [], formats = [], from1904, hidden }: WorkbookParts = {},
) {
  const names = Object.keys(sheets);
  const patterns = formats.map((code, at) =>
    typeof code === 'string' ? `<numFmt numFmtId="${200 + at}" formatCode='${code}'/>` : '',
  );
  const styles = formats.map((code, at) => `<xf numFmtId="${typeof code === 'string' ? 200 + at : code}"/>`);
  const sheetList = names.map(
    (name, at) => `<sheet name="${name}" r:id="r${at}"${name === hidden ? ' state="hidden"' : ''}/>`,
  );
  return zipOf({
    '_rels/.rels': relationships([['officeDocument', 'xl/workbook.xml']]),
    'xl/workbook.xml': `<workbook xmlns:r="${typeBase}"><workbookPr date1904="${Boolean(from1904)}"/><sheets>${sheetList.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relationships([
      ...names.map((_, at): [string, string] => ['worksheet', `sheets/${at}.xml`]),
      ['styles', '/xl/styles.xml'],
      ['sharedStrings', '../xl/Strings.xml'],
    ]),
    'xl/styles.xml': `<styleSheet><numFmts>${patterns.join('')}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf/>${styles.join('')}</cellXfs></styleSheet>`,
    'xl/strings.xml': `<sst>${strings.map((text) => `<si>${text}</si>`).join('')}</sst>`,
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/sheets/${at}.xml`,
        `<x:worksheet xmlns:x="urn:sheet"><x:sheetData>${sheets[name]}</x:sheetData></x:worksheet>`,
      ]),
    ),
  });
}

export const run = (text: string) => `<w:r><w:t>${text}</w:t></w:r>`;
export const paragraph = (text: string) => `<w:p>${run(text)}</w:p>`;

export const documentOf = (body: string) =>
  zipOf({
    '_rels/.rels': relationships([['officeDocument', 'word/document.xml']]),
    'word/document.xml': `<w:document xmlns:w="urn:word"><w:body>${body}</w:body></w:document>`,
  });

/** The start of a compound file that holds a stream of this name. */
export function compoundFile(stream: string) {
  const file = Buffer.alloc(1024);
  file.write('d0cf11e0a1b11ae1', 'hex');
  file.writeUInt16LE(9, 30);
  file.write(stream, 640, 'utf16le');
  return file;
}
