import type { Truth } from './truth';

/** A condition key's values in a request, by lower-case name: none if it is absent, undefined if unknown. */
export type ValuesOf = (key: string) => string[] | undefined;

const anyRun = Symbol('*');
const anyOne = Symbol('?');
type Token = string | typeof anyRun | typeof anyOne;

interface Reading {
  wildcards: boolean;
  /** Given when `${…}` is to be replaced. What replaces it is never a wildcard. */
  variables?: ValuesOf;
  ignoreCase?: boolean;
}

export function matchesPattern(pattern: string, text: string, reading: Reading): Truth {
  const characters = (piece: string): string[] => [...(reading.ignoreCase ? piece.toLowerCase() : piece)];
  const wild = (each: string): Token => (each === '*' ? anyRun : each === '?' ? anyOne : each);
  const groups: Token[][] = [];
  const pieces = reading.variables ? pattern.split(/\$\{([^{}]*)\}/) : [pattern];
  for (const [index, piece] of pieces.entries()) {
    if (index % 2 === 0) {
      groups.push(reading.wildcards ? characters(piece).map(wild) : characters(piece));
      continue;
    }
    const [name = '', fallback] = piece.split(/,\s*'([^']*)'$/);
    const values = /^[*?$]$/.test(name) ? [name] : reading.variables?.(name.trim().toLowerCase());
    if (!values) return { unknown: `The value of ${name} is not known.` };
    const value = values[0] ?? fallback;
    if (value === undefined) return false;
    groups.push(characters(value));
  }
  return fits(groups.flat(), characters(text));
}

/** Backtracks only to the latest `*`. A regular expression could take exponential time on a pattern with many stars. */
function fits(tokens: Token[], text: string[]): boolean {
  let at = 0;
  let retry: { at: number; position: number } | undefined;
  for (let position = 0; position < text.length;) {
    if (tokens[at] === anyRun) {
      retry = { at: ++at, position };
    } else if (tokens[at] === anyOne || tokens[at] === text[position]) {
      at++;
      position++;
    } else if (retry) {
      at = retry.at;
      position = ++retry.position;
    } else {
      return false;
    }
  }
  return tokens.slice(at).every((token) => token === anyRun);
}
