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

function isTooDeep(value: unknown, depth = 0): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth >= deepest || Object.values(value).some((inner) => isTooDeep(inner, depth + 1));
}

export function parseJsonText(text: string, subject = 'This'): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new Problem('invalid', `${subject} is not valid JSON${placeOfMistake(text)}.`);
  }
  if (isTooDeep(value))
    throw new Problem('invalid', `${subject} is nested more than ${deepest} levels deep.`);
  return value;
}
