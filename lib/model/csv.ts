/** One line of CSV. A cell that a spreadsheet would run as a formula gets a leading apostrophe, and so stays text. */
export function csvLine(cells: (string | number | undefined)[]): string {
  const cell = (value: string | number = ''): string => {
    if (typeof value === 'number') return String(value);
    const text = /^([\t\r\n]|\s*[=+\-@＝＋－＠])/.test(value) ? `'${value}` : value;
    // Some spreadsheets split on semicolons and tabs too.
    return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return `${cells.map((value) => cell(value)).join(',')}\r\n`;
}

/** The first line. Without the byte order mark, Excel reads UTF-8 as a Windows code page. */
export function csvStart(columns: string[]): string {
  return `\uFEFF${csvLine(columns)}`;
}
