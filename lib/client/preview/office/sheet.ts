import { count } from '@/lib/model/count';
import { FormatError } from '../../format-error';
import { type Cell, numberCell, unescapeText } from './cell-value';
import { isTrue, type SheetRef, type Workbook } from './workbook';

export interface Sheet {
  /** Each cell is in its place in the sheet, so empty rows and cells are holes. */
  rows: ((Cell | undefined)[] | undefined)[];
  /** The sheet goes on after these rows. */
  cut: boolean;
  notices: string[];
}

const maxRows = 20_000;
const maxColumns = 200;
const maxCells = 200_000;
const maxCharacters = 4_000_000;
const shortenedLength = 200;
const unreadText = '(not read)';

/** The letters of a column, from its index: A, B, … Z, AA. */
export const columnName = (index: number): string =>
  (index < 26 ? '' : columnName(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

const columnIndex = (letters: string): number =>
  [...letters.toUpperCase()].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;

/** Collects the text of a cell's elements. `rPh` holds a pronunciation guide, which is not part of the value. */
class CellText {
  parts: { v?: string; f?: string; t?: string } = {};
  private element: 'v' | 'f' | 't' | undefined;
  private isInGuide = false;

  open(name: string): void {
    if (name === 'rPh') this.isInGuide = true;
    if (this.isInGuide || (name !== 'v' && name !== 'f' && name !== 't')) return;
    this.element = name;
    this.parts[name] ??= '';
  }

  add(text: string): void {
    if (this.element) this.parts[this.element] += text;
  }

  close(name: string): void {
    if (name === 'rPh') this.isInGuide = false;
    this.element = undefined;
  }
}

/** Text cells point into one list for the whole workbook. It is read only as far as these cells need. */
async function fillSharedStrings(
  { parts, sharedStringsPath }: Workbook,
  waiting: Map<number, Cell>,
  signal?: AbortSignal,
): Promise<void> {
  if (waiting.size === 0 || !sharedStringsPath) return;
  const text = new CellText();
  let index = 0;
  const close = (name: string): void => {
    text.close(name);
    if (name !== 'si') return;
    const cell = waiting.get(index);
    if (cell) cell.value = unescapeText(text.parts.t ?? '');
    waiting.delete(index++);
    text.parts = {};
  };
  await parts.visit(
    sharedStringsPath,
    {
      open: (name) => text.open(name),
      text: (piece) => text.add(piece),
      close,
      isDone: () => waiting.size === 0,
    },
    signal,
  );
}

/** Many cells can share one long text, so a small file can hold more than a page can lay out. */
function shortenIfTooLong(rows: Sheet['rows']): boolean {
  const cells = rows.flat().filter((cell) => cell !== undefined);
  if (cells.reduce((sum, { value }) => sum + value.length, 0) <= maxCharacters) return false;
  const long = cells.filter(({ value }) => value.length > shortenedLength);
  for (const cell of long) cell.value = `${cell.value.slice(0, shortenedLength)}…`;
  return long.length > 0;
}

/** Reads the start of one sheet. A formula shows the result that was saved with it, and is never calculated. */
export async function readSheet(
  workbook: Workbook,
  { name: title, path }: SheetRef,
  signal?: AbortSignal,
): Promise<Sheet> {
  if (!path) throw new FormatError(`The sheet “${title}” is a chart, which has no preview.`);
  const rows: Sheet['rows'] = [];
  const waiting = new Map<number, Cell>();
  const text = new CellText();
  let [row, column, cells, uncalculated] = [-1, -1, 0, 0];
  let [type, style] = ['n', 0];
  let [isFull, isTooWide, hasHidden, hasEnded] = [false, false, false, false];

  function currentCell(): Cell | undefined {
    const { v: saved, f: formula, t: inline } = text.parts;
    if (inline) return { value: unescapeText(inline) };
    if (type === 'str' && saved !== undefined) return { value: unescapeText(saved) };
    const value = saved?.trim();
    if (!value) {
      if (formula === undefined) return undefined;
      uncalculated++;
      return { value: `=${formula || '(shared formula)'}` };
    }
    if (type === 'n') return numberCell(value, workbook.formats[style] ?? 'General', workbook.from1904);
    if (type === 'b') return { value: isTrue(value) ? 'TRUE' : 'FALSE' };
    if (type === 'd') return { value: value.replace(/T00:00:00(\.0+)?Z?$/, '').replace(/(?<=\d)T/, ' ') };
    if (type !== 's') return { value };
    const shared = waiting.get(Number(value)) ?? { value: unreadText };
    waiting.set(Number(value), shared);
    return shared;
  }

  function addCell(): void {
    const { v, f, t } = text.parts;
    if (isFull || (!v && !t && f === undefined)) return;
    if (!Number.isInteger(row) || row < 0)
      throw new FormatError(`The sheet “${title}” has an invalid row number.`);
    // The limit on cells applies between rows, so that the last row is complete.
    isFull = row >= maxRows || (cells >= maxCells && row >= rows.length);
    isTooWide ||= column >= maxColumns;
    const cell = isFull || column >= maxColumns ? undefined : currentCell();
    if (!cell) return;
    (rows[row] ??= [])[column] = cell;
    cells++;
  }

  await workbook.parts.visit(
    path,
    {
      open(name, { r, t = 'n', s = '0', hidden }) {
        text.open(name);
        if (name === 'row' || name === 'col') hasHidden ||= isTrue(hidden);
        // A row or a cell without a position follows the one before it.
        if (name === 'row') [row, column] = [r ? Number(r) - 1 : row + 1, -1];
        if (name !== 'c') return;
        const [, letters, digits] = /^([a-z]{1,3})(\d+)$/i.exec(r ?? '') ?? [];
        [row, column] = letters ? [Number(digits) - 1, columnIndex(letters)] : [row, column + 1];
        [type, style, text.parts] = [t, Number(s), {}];
      },
      text: (piece) => text.add(piece),
      close(name) {
        text.close(name);
        if (name === 'c') addCell();
        if (name === 'sheetData' || name === 'worksheet') hasEnded = true;
      },
      isDone: () => isFull,
    },
    signal,
  );
  await fillSharedStrings(workbook, waiting, signal);
  const isShortened = shortenIfTooLong(rows);
  const cut = isFull || !hasEnded;
  const notices = [
    cut &&
      `This sheet is too large to show completely. This is its start, with ${count(rows.length, 'row')}.`,
    isShortened &&
      `This sheet holds a lot of text, so each cell shows only its first ${shortenedLength} characters.`,
    isTooWide && `Only the first ${maxColumns} columns are shown.`,
    uncalculated > 0 &&
      `The file has no saved result for ${count(uncalculated, 'formula')}. Such a cell shows the formula itself.`,
    waiting.size > 0 &&
      `Cells marked “${unreadText}” have a text that is missing from the file, or too far into it to read.`,
    hasHidden && 'Rows and columns that are hidden in the sheet are shown here.',
  ];
  return { rows, cut, notices: notices.filter((notice) => notice !== false) };
}
