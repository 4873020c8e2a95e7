import type { z } from 'zod';
import { count } from './count';
import type { FieldProblem } from './problem';
import { sizeInWords } from './size-text';

const typeNames: Record<string, string | undefined> = {
  int: 'a whole number',
  number: 'a number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
};

function boundText({ origin, path = [] }: { origin: string; path?: PropertyKey[] }, bound: number): string {
  if (origin === 'string') return count(bound, 'character');
  if (origin === 'array') return count(bound, 'item');
  return /(size|bytes)$/i.test(String(path.at(-1))) ? sizeInWords(bound) : bound.toLocaleString('en');
}

/** For a rule that has no message of its own, since Zod's are written for programmers and can quote a pattern. */
export function plainMessage(issue: z.core.$ZodRawIssue): string {
  switch (issue.code) {
    case 'invalid_type':
      return issue.input === undefined
        ? 'It is missing.'
        : `Give ${typeNames[issue.expected] ?? 'a valid value'}.`;
    case 'too_small':
      return `Give at least ${boundText(issue, Number(issue.minimum))}.`;
    case 'too_big':
      return `Give at most ${boundText(issue, Number(issue.maximum))}.`;
    case 'invalid_value':
      return `Give one of these values: ${issue.values.map(String).join(', ')}.`;
    case 'unrecognized_keys':
      return `There is no field named ${issue.keys.map((key) => JSON.stringify(key)).join(' or ')}.`;
    case 'invalid_format':
      return 'This value is not in the expected format.';
    default:
      return 'This value is not valid.';
  }
}

/** Turns a path such as `prices.1.storageClass` into "Storage class (item 2 of prices)". */
function fieldName(path: string): string {
  const words = (name = ''): string =>
    name
      .replace(/(?<=[a-z])[A-Z](?![A-Z])/g, ' $&')
      .replace(/\b[A-Z](?=[a-z])/g, (letter) => letter.toLowerCase());
  const parts = path.split('.');
  const isIndex = (part: string): boolean => /^\d+$/.test(part);
  const name = words(parts.findLast((part) => !isIndex(part)));
  const at = parts.findIndex(isIndex);
  const list = words(parts[at - 1]);
  const item = at === -1 ? '' : ` (item ${Number(parts[at]) + 1}${list === name ? '' : ` of ${list}`})`;
  return `${name.charAt(0).toUpperCase()}${name.slice(1)}${item}`;
}

export function fieldProblemsText(fields: FieldProblem[]): string {
  return fields.map(({ path, message }) => (path ? `${fieldName(path)}: ${message}` : message)).join(' ');
}
