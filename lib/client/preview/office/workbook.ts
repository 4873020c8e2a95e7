import { FormatError } from '../../format-error';
import type { Readable } from '../ranges';
import { builtInFormat, unescapeText } from './cell-value';
import { type OfficePackage, openOfficePackage } from './office-package';

export interface SheetRef {
  name: string;
  hidden: boolean;
  /** Absent for a sheet without cells, such as a chart. */
  path?: string;
}

export interface Workbook {
  parts: OfficePackage;
  sheets: SheetRef[];
  /** The number format of each cell style. */
  formats: string[];
  /** Dates count from 1904, as in old versions of Excel for Mac. */
  from1904: boolean;
  sharedStringsPath?: string;
}

const maxSheets = 10_000;

export const isTrue = (value: string | undefined): boolean => value === '1' || value === 'true';

async function readFormats(parts: OfficePackage, path: string): Promise<string[]> {
  const custom = new Map<number, string>();
  const ids: number[] = [];
  // Named styles and conditional formats use the same elements in other sections.
  let section: string | undefined;
  let isDone = false;
  await parts.visit(path, {
    open(name, { numFmtId, formatCode }) {
      if (name === 'numFmts' || name === 'cellXfs') section = name;
      else if (section === 'numFmts' && formatCode !== undefined) custom.set(Number(numFmtId), formatCode);
      else if (section === 'cellXfs' && name === 'xf') ids.push(Number(numFmtId ?? 0));
    },
    close(name) {
      if (name === section) section = undefined;
      if (name === 'cellXfs') isDone = true;
    },
    isDone: () => isDone,
  });
  return ids.map((id) => custom.get(id) ?? builtInFormat(id));
}

/** Reads the names of the sheets and what they all share, but no cells. */
export async function openWorkbook(file: Readable): Promise<Workbook> {
  const parts = await openOfficePackage(file);
  if (parts.mainPart.endsWith('.bin'))
    throw new FormatError('This is a binary workbook (.xlsb), which has no preview.');
  const related = await parts.relationshipsOf(parts.mainPart);
  const byId = new Map(related.map((one) => [one.id, one]));
  const pathOf = (wanted: string): string | undefined => related.find(({ type }) => type === wanted)?.path;
  const sheets: SheetRef[] = [];
  let from1904 = false;
  await parts.visit(parts.mainPart, {
    open(element, { name = '', id = '', state = 'visible', date1904 }) {
      if (element === 'workbookPr' && isTrue(date1904)) from1904 = true;
      if (element !== 'sheet') return;
      const part = byId.get(id);
      if (!part) throw new FormatError(`The file is damaged: the sheet “${name}” is missing.`);
      if (sheets.length === maxSheets) throw new FormatError('This workbook has too many sheets to preview.');
      const path = part.type === 'chartsheet' ? undefined : part.path;
      sheets.push({ name: unescapeText(name), hidden: state !== 'visible', path });
    },
  });
  if (sheets.length === 0) throw new FormatError('This file has no sheets, so it is not a workbook.');
  const styles = pathOf('styles');
  const formats = styles ? await readFormats(parts, styles) : [];
  return { parts, sheets, formats, from1904, sharedStringsPath: pathOf('sharedStrings') };
}
