import type { z } from 'zod';

/** What is wrong with each field, by its name. */
export type FieldProblems = Record<string, string | undefined>;

type PathProblem = [path: string, message: string];

/** For a rule that has no message of its own, since Zod's are written for programmers. */
function defaultMessage(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'invalid_type')
    return issue.expected === 'number' ? 'Give a number.' : 'Give a valid value.';
  if (issue.code !== 'too_small' && issue.code !== 'too_big') return undefined;
  const [side, bound] = issue.code === 'too_small' ? ['least', issue.minimum] : ['most', issue.maximum];
  const noun = { string: ' character', array: ' item' }[issue.origin as string];
  return `Give at ${side} ${bound.toLocaleString('en')}${noun ?? ''}${noun && bound !== 1 ? 's' : ''}.`;
}

export function schemaProblems(schema: z.ZodType, request: unknown): PathProblem[] {
  const issues = schema.safeParse(request, { error: defaultMessage }).error?.issues ?? [];
  return issues.map(({ path, message }) => [path.join('.'), message]);
}

/**
 * Reads the server's refusal of a request, which is a series of `path: message`. Returns nothing unless it begins
 * with a path that has a field. Any later path without a field stays in the message before it, so no text is lost.
 */
export function serverProblems(
  { code, message }: Error & { code?: string },
  hasField: (path: string) => boolean,
): PathProblem[] {
  const starts = [...message.matchAll(/(?<=^| )([\w.]+): /g)].filter(([, path = '']) => hasField(path));
  if (code !== 'invalid' || starts[0]?.index !== 0) return [];
  return starts.map(({ 0: label, 1: path = '', index }, next) => [
    path,
    message.slice(index + label.length, starts[next + 1]?.index).trim(),
  ]);
}
