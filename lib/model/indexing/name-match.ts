/** Normalises a name, so that names which differ only in case or in Unicode form are equal. */
export function fold(text: string): string {
  if (/^[\n -~]*$/.test(text)) return text.toLowerCase();
  return text
    .normalize('NFKD')
    .toLowerCase()
    .toUpperCase()
    .toLowerCase()
    .replaceAll('ς', 'σ')
    .normalize('NFC');
}

/**
 * Tracks the set of pattern positions reached so far. A regular expression could take exponential time on a pattern
 * with many stars.
 */
function matchesGlob(tokens: string[], text: string): boolean {
  const chars = [...text];
  let reached = [true, ...chars.map(() => false)];
  for (const token of tokens) {
    const next = [token.startsWith('*') && reached[0] === true];
    for (const [index, char] of chars.entries()) {
      next.push(
        token.startsWith('*')
          ? reached[index + 1] === true || (next[index] === true && (token !== '*' || char !== '/'))
          : reached[index] === true && (token === '?' ? char !== '/' : token === char),
      );
    }
    if (!next.includes(true)) return false;
    reached = next;
  }
  return reached.at(-1) === true;
}

export interface NameMatch {
  /** Text that every match contains after normalisation. */
  needle: string;
  test(key: string): boolean;
}

const longest = (texts: string[]): string =>
  texts.reduce((found, text) => (text.length > found.length ? text : found), '');

const isGlob = (text: string): boolean => /[*?]/.test(text);

/** A substring of the key, or with `*` or `?` a glob: of the name, or with a slash, of the path from `prefix` on. */
function termMatch(term: string, prefix: string): NameMatch {
  const parts = term.split(/(\*+|\?)/).map((part, index) => (index % 2 ? part : fold(part)));
  const needle = longest(parts.filter((_, index) => index % 2 === 0));
  if (parts.length === 1) return { needle, test: (key) => fold(key).includes(needle) };
  const tokens = parts.flatMap((part, index) => (index % 2 ? [part] : [...part]));
  return {
    needle,
    test(key) {
      const text = fold(key.slice(term.includes('/') ? prefix.length : key.lastIndexOf('/') + 1));
      return text.includes(needle) && matchesGlob(tokens, text);
    },
  };
}

/** A key matches if it matches every word of the query, in any order. Double quotes keep words and spaces together. */
export function nameMatch(query: string, prefix: string): NameMatch {
  const words = Array.from(query.matchAll(/"([^"]+)"|\S+/g), ([word, quoted]) => quoted ?? word);
  const matches = words.map((word) => termMatch(word, prefix));
  // A pattern such as `annual report*.pdf` is also tried as one glob with a space in it.
  const whole = words.length > 1 && isGlob(query) ? termMatch(query.trim(), prefix) : undefined;
  return {
    needle: longest(matches.map(({ needle }) => needle)),
    test: (key) => matches.every((match) => match.test(key)) || whole?.test(key) === true,
  };
}

/** Whether a text contains every word of a filter, in any order, case and Unicode form. */
export function matchesFilter(text: string, filter = ''): boolean {
  const folded = fold(text);
  return fold(filter)
    .split(/\s+/)
    .every((word) => folded.includes(word));
}
