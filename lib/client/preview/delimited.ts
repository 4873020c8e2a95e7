import Papa from 'papaparse';

/** In order of preference for a tie. A comma can also be a decimal mark, so it comes last. */
export const delimiters = { '\t': 'Tab', ';': 'Semicolon', '|': 'Bar', ',': 'Comma' };
export type Delimiter = keyof typeof delimiters;

export interface Sheet {
  delimiter: Delimiter;
  /** The lines above the header. */
  title: string[];
  header: string[];
  rows: string[][];
  /** Where a quote was left open or misplaced, so that cells may have run together. */
  problem?: string;
}

const all = Object.keys(delimiters) as Delimiter[];
const isBlank = (row: string[]): boolean => row.every((cell) => cell.trim() === '');
const filledWidth = (row: string[]): number => row.findLastIndex((cell) => cell.trim() !== '') + 1;

function parse(text: string, delimiter: Delimiter, preview = 0): Papa.ParseResult<string[]> {
  // People type a space after the delimiter, and Papa would then not see the quote that follows.
  const quoted = new RegExp(`(^|[${delimiter}\\n]) *("[^"]*(?:""[^"]*)*")(?=[${delimiter}\\n]|$)`, 'g');
  return Papa.parse<string[]>(text.replace(quoted, '$1$2'), { delimiter, newline: '\n', preview });
}

/** The most frequent number (the largest, in a tie), and the fraction of the list that it makes up. */
function commonest(numbers: number[]): { value: number; share: number } {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  const [value = 0, times = 0] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [];
  return { value, share: times / Math.max(1, numbers.length) };
}

/** Picks the delimiter that splits the most rows evenly. Papa's own guess fails on title lines and decimal commas. */
function guessDelimiter(text: string): Delimiter {
  // One named column of numbers with decimal commas.
  if (/^[^,;\t|\n]+(\n-?[\d.]+(,\d+)?)+$/.test(text.slice(0, 2000).replace(/[-,\n]+$/, ''))) return ';';
  const scores = all.map((delimiter) => {
    const { data, errors } = parse(text.slice(0, 65_536), delimiter, 200);
    const widths = data.filter((row) => !isBlank(row)).map((row) => row.length);
    const { value, share } = commonest(widths.filter((width) => width > 1));
    const split = widths.filter((width) => width > 1).length / Math.max(1, widths.length);
    return split < 0.5 ? 0 : share * split + Math.min(value, 10) / 1e4 - (errors.length > 1 ? 0.3 : 0);
  });
  const best = Math.max(...scores);
  // Nearly equal scores are a tie, unless the loser has many more columns.
  return best > 0 ? (all.find((_, index) => (scores[index] ?? 0) > best - 5e-4) ?? ',') : ',';
}

/** Whether a row names the columns: it stands apart from the lines above it, or it has words above numbers. */
function namesColumns(rows: string[][], index: number, width: number): boolean {
  const row = rows[index] ?? [];
  if (row.filter((cell) => cell.trim() !== '').length <= width / 2) return false;
  if (isBlank(rows[index - 1] ?? [])) return true;
  const below = rows.slice(index + 1, index + 200);
  const isNumeric = (cell: string): boolean => /^\P{L}*\d/u.test(cell);
  return row.some((name, column) => {
    const cells = below.flatMap((cells) => cells[column]?.trim() || []);
    return /^\P{N}*\p{L}/u.test(name) && cells.filter(isNumeric).length > cells.length / 2;
  });
}

/** The first row that is about as wide as the table. Spreadsheets pad a title with empty cells. */
function headerIndex(rows: string[][]): number {
  const sample = rows.slice(0, 200).filter((row) => !isBlank(row));
  const width = commonest(sample.map((row) => row.length)).value;
  const filled = commonest(sample.map(filledWidth)).value;
  const isHeader = (row: string[]): boolean =>
    filledWidth(row) >= Math.min(2, width) &&
    filledWidth(row) > filled / 2 &&
    row.filter((cell) => cell.trim() !== '').length >= filled / 2 &&
    row.length >= Math.min(filled, width - (width > 3 ? 1 : 0));
  const index = rows.slice(0, 20).findIndex(isHeader);
  const first = Math.max(
    0,
    rows.findIndex((row) => !isBlank(row)),
  );
  if (index <= first) return first;
  // A line such as `name,,,,` is either a padded title or a header with unnamed columns.
  const isPadded = (rows[first]?.length ?? 0) >= width;
  return isPadded && !namesColumns(rows, index, width) ? first : index;
}

interface SheetOptions {
  /** The text is only the start of the file. */
  cut?: boolean;
  delimiter?: Delimiter;
  /** Without a header there is no title either, and every line is a row. */
  hasHeader?: boolean;
}

/** Cells stay text, exactly as typed. `text` has `\n` line ends. */
export function readSheet(
  text: string,
  { cut, delimiter: chosen, hasHeader = true }: SheetOptions = {},
): Sheet {
  // Excel's own way to name the delimiter.
  const [line = '', named] = /^"?sep=(.)"?\n/i.exec(text) ?? [];
  const body = text.slice(line.length).replace(/\n$/, '');
  const delimiter = chosen ?? all.find((known) => known === named) ?? guessDelimiter(body);
  const { data, errors } = parse(body, delimiter);
  const parsed = cut && data.length > 1 ? data.slice(0, -1) : data;
  const at = hasHeader ? headerIndex(parsed) : -1;
  const error = errors.find(({ row = 0 }) => row < parsed.length);
  const rows = parsed.slice(at + 1);
  return {
    delimiter,
    title: parsed
      .slice(0, Math.max(0, at))
      .flatMap((row) => (isBlank(row) ? [] : row.slice(0, filledWidth(row)).join(delimiter))),
    header: parsed[at] ?? [],
    rows: rows.slice(0, rows.findLastIndex((row) => !isBlank(row)) + 1),
    problem:
      error &&
      `A quote in row ${(error.row ?? 0) + 1} of the file is misplaced or never closed, so cells may have run together.`,
  };
}
