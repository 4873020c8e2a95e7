const maxKeyBytes = 1024;
const utf8 = new TextEncoder();

export function whyBadPrefix(prefix: string, noun = 'prefix'): string | undefined {
  if (!prefix.isWellFormed()) return `The ${noun} is not valid Unicode.`;
  if (prefix.includes('\0')) return `A ${noun} cannot contain the NUL character.`;
  const bytes = utf8.encode(prefix).length;
  if (bytes > maxKeyBytes) {
    return `The ${noun} is too long: it has ${bytes.toLocaleString('en')} bytes in UTF-8, and S3 allows 1,024.`;
  }
  return undefined;
}

export function whyBadKey(key: string): string | undefined {
  return key === '' ? 'The key is empty.' : whyBadPrefix(key, 'key');
}

/** URL parsers fold `.` and `..`, so a URL for such a key would address a different object. */
export function hasDotSegment(key: string): boolean {
  return /(^|\/)\.\.?(\/|$)/.test(key);
}

/** SeaweedFS reads a backslash as a slash, so `..\x` can lead out of a folder too. */
export function mayLeaveFolder(path: string): boolean {
  return hasDotSegment(path.replaceAll('\\', '/'));
}

/** The folder that lists this key or folder: `a/b` and `a/b/` are both in `a/`. */
export function parentOf(key: string): string {
  const path = key.endsWith('/') ? key.slice(0, -1) : key;
  return path.slice(0, path.lastIndexOf('/') + 1);
}

/** Every folder that holds this key, from the top ('') down. A folder is among its own. */
export function foldersAbove(key: string): string[] {
  return ['', ...Array.from(key.matchAll(/\//g), ({ index }) => key.slice(0, index + 1))];
}

/** The last segment, without a folder's slash. It is empty for the inner folder of `a//`. */
export function nameOf(key: string): string {
  return key.slice(parentOf(key).length, key.endsWith('/') ? -1 : undefined);
}

/** Spells out what the eye would miss: controls, direction changes, zero-width characters and spaces at the ends. */
export function visibleText(text: string): string {
  const named: Record<string, string> = { '\t': '\\t', '\n': '\\n', '\r': '\\r' };
  const escape = (char: string): string =>
    named[char] ?? `\\u{${(char.codePointAt(0) ?? 0).toString(16).toUpperCase()}}`;
  // A joiner between emoji is part of a visible glyph.
  const invisible =
    /(?!(?<=[\p{Extended_Pictographic}\uFE0F])\u200D)[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]|(?! )\p{Zs}/gu;
  return text.replace(invisible, escape).replace(/^ +| +$/g, (spaces) => '␣'.repeat(spaces.length));
}

/** S3's order, which is that of UTF-8 bytes. JavaScript's own order differs above U+D7FF. */
export function compareKeys(a: string, b: string): number {
  const rank = (unit: number): number => (unit >= 0xd800 && unit <= 0xdfff ? unit + 0x10000 : unit);
  for (let i = 0; i < a.length && i < b.length; i++) {
    const difference = rank(a.charCodeAt(i)) - rank(b.charCodeAt(i));
    if (difference !== 0) return difference;
  }
  return a.length - b.length;
}

export function commonPrefix(first: string, last: string): string {
  const [a, b] = [[...first], [...last]];
  const differs = a.findIndex((char, index) => char !== b[index]);
  return differs === -1 ? first : a.slice(0, differs).join('');
}

/** A listing marker that sorts as closely before `key` as possible without being longer. */
export function justBefore(key: string): string {
  const chars = [...key];
  const last = chars.pop()?.codePointAt(0) ?? 0;
  const lower = last > 0x20 && last < 0x7f ? String.fromCodePoint(last - 1) : '';
  return chars.join('') + lower;
}
