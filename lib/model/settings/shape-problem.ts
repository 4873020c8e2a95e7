import type { z } from 'zod';

const typeNames: Record<string, string> = {
  string: 'text in quotes',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
  record: 'an object',
};

/** Turns ['Rules', 0, 'Status'] into: “Status” in item 1 of “Rules”. */
function placeOf(path: PropertyKey[]): string {
  const parts = path
    .toReversed()
    .map((part) => (typeof part === 'number' ? `item ${part + 1} of` : `“${String(part)}” in`));
  return (
    parts
      .join(' ')
      .replace(/ (in|of)$/, '')
      .replace(/^item/, 'Item') || 'The setting'
  );
}

function faultOf(issue: z.core.$ZodIssue): string {
  switch (issue.code) {
    case 'invalid_type':
      return issue.input === undefined
        ? 'is missing'
        : `must be ${typeNames[issue.expected] ?? 'another type'}`;
    case 'invalid_value':
      return `must be ${issue.values.map((value) => JSON.stringify(value)).join(' or ')}`;
    case 'too_small':
      return issue.origin === 'number'
        ? `must be ${issue.minimum.toLocaleString('en')} or more`
        : 'cannot be empty';
    case 'too_big':
      return issue.origin === 'array' ? 'has too many items' : 'is too large';
    case 'unrecognized_keys':
      return `has the unknown field “${issue.keys.join('”, “')}”`;
    default:
      return 'has a value that is not valid';
  }
}

/** A sentence about one mistake in a setting's JSON. The issue must come from a parse with `reportInput`. */
export function shapeProblem(issue: z.core.$ZodIssue): string {
  return issue.code === 'custom'
    ? `${placeOf(issue.path)} is not valid. ${issue.message}`
    : `${placeOf(issue.path)} ${faultOf(issue)}.`;
}
