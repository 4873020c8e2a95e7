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

/** A substring of the key, or with `*` or `?` a glob: of the name, or with a slash, of the path from `prefix` on. */
export function nameMatch(query: string, prefix: string): NameMatch {
  const parts = query.split(/(\*+|\?)/).map((part, index) => (index % 2 ? part : fold(part)));
  const literals = parts.filter((_, index) => index % 2 === 0);
  const needle = literals.reduce((longest, part) => (part.length > longest.length ? part : longest));
  if (parts.length === 1) return { needle, test: (key) => fold(key).includes(needle) };
  const tokens = parts.flatMap((part, index) => (index % 2 ? [part] : [...part]));
  return {
    needle,
    test(key) {
      const text = fold(key.slice(query.includes('/') ? prefix.length : key.lastIndexOf('/') + 1));
      return text.includes(needle) && matchesGlob(tokens, text);
    },
  };
}
