import { createScanner } from 'jsonc-parser';
import { count } from '@/lib/model/count';

export interface Records {
  header: string[];
  rows: string[][];
  /** The file has more records than `rows`. */
  cut: boolean;
  notices: string[];
}

const maxRows = 20_000;
const maxColumns = 200;

interface Column {
  name: string;
  /** The JSON text of each row's value. */
  sources: Map<number, string>;
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** The members of a valid JSON object, each value as it is written. JSON.parse would round long numbers. */
function membersOf(object: string): [name: string, source: string][] {
  const scanner = createScanner(object, true);
  const members: [string, string][] = [];
  let [depth, name, valueStart] = [0, '', -1];
  do {
    scanner.scan();
    const at = scanner.getTokenOffset();
    const token = object.charAt(at);
    if (depth === 1) {
      if (token === '"' && valueStart < 0) name = scanner.getTokenValue();
      else if (token === ':') valueStart = at + 1;
      else if (valueStart >= 0 && (token === ',' || token === '}')) {
        members.push([name, object.slice(valueStart, at).trim()]);
        valueStart = -1;
      }
    }
    if (token === '{' || token === '[') depth++;
    if (token === '}' || token === ']') depth--;
  } while (depth > 0);
  return members;
}

/** A string keeps its quotes only where it could be mistaken for a missing value or for a value of another type. */
function cellText(source: string, hasOtherTypes: boolean): string {
  if (!source.startsWith('"')) return source;
  const text = JSON.parse(source) as string;
  const looksLikeJson = /^(null$|true$|false$|-?\d[\d.eE+-]*$|[[{"])/.test(text);
  return text.trim() === '' || text === 'null' || (hasOtherTypes && looksLikeJson) ? source : text;
}

function invalidLinesNotice(numbers: number[]): string {
  const listed =
    numbers.slice(0, 5).join(', ') + (numbers.length > 5 ? ` and ${numbers.length - 5} more` : '');
  return numbers.length === 1
    ? `Line ${listed} is not valid JSON. Its text is in the column “(invalid line)”.`
    : `Lines ${listed} are not valid JSON. Their text is in the column “(invalid line)”.`;
}

/** Makes a row of each line and a column of each member name. With `cut`, the text is only the start of the file. */
export function readJsonLines(text: string, cut: boolean): Records {
  const lines = text.split('\n');
  if (cut) lines.pop();
  const columns = new Map<string, Column>();
  const omitted = new Set<string>();
  const invalid = new Map<number, { line: string; number: number }>();
  let rowCount = 0;
  let hasMore = cut;
  const put = (id: string, name: string, source: string): void => {
    // One column is kept free for invalid lines.
    if (!columns.has(id) && columns.size < maxColumns - 1) columns.set(id, { name, sources: new Map() });
    if (!columns.get(id)?.sources.set(rowCount, source)) omitted.add(id);
  };
  for (const [index, untrimmed] of lines.entries()) {
    // This also removes a byte order mark, which joined files can have on any line.
    const line = untrimmed.trim();
    if (line === '') continue;
    if (rowCount === maxRows) {
      hasMore = true;
      break;
    }
    if (!isJson(line)) invalid.set(rowCount, { line, number: index + 1 });
    else if (!line.startsWith('{')) put('value', '(value)', line);
    else {
      const seen = new Map<string, number>();
      for (const [name, source] of membersOf(line)) {
        const times = (seen.get(name) ?? 0) + 1;
        seen.set(name, times);
        put(`${times} ${name}`, (name || '""') + (times > 1 ? ` (${times})` : ''), source);
      }
    }
    rowCount++;
  }
  const rows = Array.from({ length: rowCount }, () => Array<string>(columns.size).fill(''));
  const header = [...columns.values()].map(({ name, sources }, index) => {
    const hasOtherTypes = [...sources.values()].some(
      (source) => !source.startsWith('"') && source !== 'null',
    );
    for (const [row, source] of sources) rows[row]?.splice(index, 1, cellText(source, hasOtherTypes));
    return name;
  });
  if (invalid.size > 0) {
    header.push('(invalid line)');
    rows.forEach((row, index) => row.push(invalid.get(index)?.line ?? ''));
  }
  const notices = [
    invalid.size > 0 && invalidLinesNotice([...invalid.values()].map(({ number }) => number)),
    omitted.size > 0 && `The table leaves out ${count(omitted.size, 'more column')}.`,
    cut && rowCount === 0 && 'The first line is too long for the table. Show the file as text.',
  ];
  return { header, rows, cut: hasMore, notices: notices.filter((notice) => notice !== false) };
}
