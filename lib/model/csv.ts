type Cell = string | number | boolean | null | undefined;

/** One line of CSV. A cell that a spreadsheet would run as a formula gets a leading apostrophe, and so stays text. */
export function csvLine(cells: readonly Cell[]): string {
  const cell = (value: Cell): string => {
    if (typeof value !== 'string') return String(value ?? '');
    const text = /^([\t\r\n]|\s*[=+\-@＝＋－＠])/.test(value) ? `'${value}` : value;
    // Some spreadsheets split on semicolons and tabs too.
    return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return `${cells.map(cell).join(',')}\r\n`;
}

/** A whole CSV file, a page at a time. Nothing is yielded until the first page has been read. */
export async function* csvOf<Page>(
  columns: readonly string[],
  pages: AsyncIterable<Page>,
  rowsOf: (page: Page) => Cell[][],
): AsyncGenerator<string> {
  // Without the byte order mark, Excel reads UTF-8 as a Windows code page.
  let start = `\uFEFF${csvLine(columns)}`;
  for await (const page of pages) {
    yield start + rowsOf(page).map(csvLine).join('');
    start = '';
  }
  yield start;
}
