import type { z } from 'zod';
import { sizeText } from '../size';

/** What is wrong with each field, by its name. */
export type FieldProblems = Record<string, string | undefined>;

type PathProblem = [path: string, message: string];

/** For a rule that has no message of its own, since Zod's are written for programmers. */
function defaultMessage(issue: z.core.$ZodRawIssue): string {
  if (issue.code === 'invalid_type')
    return issue.expected === 'number' ? 'Give a number.' : 'Give a valid value.';
  if (issue.code !== 'too_small' && issue.code !== 'too_big')
    return issue.code === 'invalid_format'
      ? 'This value is not in the expected format.'
      : 'This value is not valid.';
  const [side, bound] = issue.code === 'too_small' ? ['least', issue.minimum] : ['most', issue.maximum];
  const noun = { string: ' character', array: ' item' }[issue.origin as string];
  if (!noun && /(size|bytes)$/i.test(String(issue.path?.at(-1))))
    return `Give at ${side} ${sizeText(Number(bound))}.`;
  return `Give at ${side} ${bound.toLocaleString('en')}${noun ?? ''}${noun && bound !== 1 ? 's' : ''}.`;
}

export function schemaProblems(schema: z.ZodType, request: unknown): PathProblem[] {
  const issues = schema.safeParse(request, { error: defaultMessage }).error?.issues ?? [];
  return issues.map(({ path, message }) => [path.join('.'), message]);
}

/** The fields that the server names in its refusal of a request. */
export function serverProblems({
  fields = [],
}: Error & { fields?: { path: string; message: string }[] }): PathProblem[] {
  return fields.map(({ path, message }) => [path, message]);
}
