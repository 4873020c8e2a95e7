import { type ParseError, printParseErrorCode, visit } from 'jsonc-parser';
import { Problem } from './problem';

/** JSON.parse names no position for most mistakes, so a second parser finds the place. */
function placeOfMistake(text: string): string {
  let found: string | undefined;
  const onError = (
    code: ParseError['error'],
    _at: number,
    _length: number,
    line: number,
    column: number,
  ): void => {
    const reason = printParseErrorCode(code)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    found ??= ` at line ${line + 1}, column ${column + 1}: ${reason}`;
  };
  try {
    visit(text, { onError }, { disallowComments: true });
  } catch {
    // It recurses, so very deep nesting ends it early.
  }
  return found ?? '';
}

const deepest = 64;

function whyUnusable(value: unknown, depth = 0): string | undefined {
  // JSON can escape half of a character, which neither a URL nor a database can carry.
  if (typeof value === 'string')
    return value.isWellFormed()
      ? undefined
      : `holds a text that is not valid Unicode: ${JSON.stringify(value.slice(0, 80))}`;
  if (typeof value !== 'object' || value === null) return undefined;
  if (depth >= deepest) return `is nested more than ${deepest} levels deep`;
  for (const inner of Array.isArray(value) ? value : Object.entries(value).flat()) {
    const reason = whyUnusable(inner, depth + 1);
    if (reason) return reason;
  }
  return undefined;
}

export function parseJsonText(text: string, subject = 'This'): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new Problem('invalid', `${subject} is not valid JSON${placeOfMistake(text)}.`);
  }
  const reason = whyUnusable(value);
  if (reason) throw new Problem('invalid', `${subject} ${reason}.`);
  return value;
}
