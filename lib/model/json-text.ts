import { type ParseError, printParseErrorCode, visit } from 'jsonc-parser';
import { JsonShapeLimit } from './json-shape';
import { Problem } from './problem';

/** The second parser builds each token a character at a time, which is too costly for a long text. */
const maxLengthToExplain = 256 * 1024;

/** JSON.parse names no position for most mistakes, so a second parser finds the place. */
function placeOfMistake(text: string): string {
  if (text.length > maxLengthToExplain) return '';
  let found = '';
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
    found = ` at line ${line + 1}, column ${column + 1}: ${reason}`;
    throw new SyntaxError(found);
  };
  try {
    visit(text, { onError }, { disallowComments: true });
  } catch {
    // Throwing is the only way to stop it at the first mistake.
  }
  return found;
}

function whyUnusable(value: unknown): string | undefined {
  // JSON can escape half of a character, which neither a URL nor a database can carry.
  if (typeof value === 'string')
    return value.isWellFormed()
      ? undefined
      : `holds a text that is not valid Unicode: ${JSON.stringify(value.slice(0, 80))}`;
  if (typeof value !== 'object' || value === null) return undefined;
  for (const inner of Array.isArray(value) ? value : Object.entries(value).flat()) {
    const reason = whyUnusable(inner);
    if (reason) return reason;
  }
  return undefined;
}

/** For a text whose bytes have passed a `JsonShapeLimit`. */
export function parseLimitedJson(text: string, subject: string): unknown {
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

export function parseJsonText(text: string, subject = 'This'): unknown {
  new JsonShapeLimit(subject).add(new TextEncoder().encode(text));
  return parseLimitedJson(text, subject);
}
