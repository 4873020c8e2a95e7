import { S3Error } from '@/lib/local-store/s3-error';
import type { Fields } from '@/lib/local-store/wire/request';

export interface SizeRange {
  min: number;
  max: number;
}

interface Match {
  operator: 'eq' | 'starts-with';
  /** In lower case, without its `$`. */
  field: string;
  value: string;
}

type Condition = Match | SizeRange;

const invalid = (reason: string): S3Error =>
  new S3Error('InvalidPolicyDocument', `The form's policy is not valid. ${reason}`);
const denied = (reason: string): S3Error => new S3Error('AccessDenied', reason);
const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function readDocument(base64: string): Record<string, unknown> {
  // A policy has two escapes that JSON lacks.
  const extraEscapes: Record<string, string> = { '\\$': '$', '\\v': '\\u000b' };
  const text = Buffer.from(base64, 'base64')
    .toString()
    .replace(/\\./g, (escape) => extraEscapes[escape] ?? escape);
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch {
    throw invalid('It must be JSON in base64.');
  }
  if (!isRecord(document)) throw invalid('It must be a JSON object.');
  return document;
}

function readCondition(condition: unknown): Condition {
  const entries = isRecord(condition) ? Object.entries(condition) : [];
  const [only] = entries;
  const parts = only && entries.length === 1 ? ['eq', `$${only[0]}`, only[1]] : condition;
  if (Array.isArray(parts) && parts.length === 3) {
    const [name, subject, value] = parts as unknown[];
    const operator = typeof name === 'string' && name.toLowerCase();
    if (operator === 'content-length-range' && [subject, value].every((bound) => /^\d+$/.test(String(bound))))
      return { min: Number(subject), max: Number(value) };
    const field = typeof subject === 'string' && subject.startsWith('$') && subject.slice(1).toLowerCase();
    if ((operator === 'eq' || operator === 'starts-with') && field && typeof value === 'string')
      return { operator, field, value };
  }
  throw invalid(`${JSON.stringify(condition)} is not an exact match, starts-with or content-length-range.`);
}

function holds({ operator, field, value }: Match, fields: Fields): boolean {
  const given = fields.get(field) ?? '';
  if (operator === 'eq') return given === value;
  // Every type in a list must match. Otherwise "image/png, text/html" would pass as an image.
  const values = field === 'content-type' ? given.split(',').map((type) => type.trim()) : [given];
  return values.every((one) => one.startsWith(value));
}

/** Throws unless the form meets its policy. Returns the sizes that the policy allows, which only the file can show. */
export function checkPostPolicy(base64: string, fields: Fields, now: number): SizeRange {
  const { expiration, conditions } = readDocument(base64);
  const isTime = typeof expiration === 'string' && /^\d{4}-\d\d-\d\dT[\d:.]+Z$/.test(expiration);
  const expiresAt = isTime ? Date.parse(expiration) : NaN;
  if (Number.isNaN(expiresAt)) throw invalid('It needs an expiration in UTC, such as 2030-01-01T00:00:00Z.');
  if (!Array.isArray(conditions)) throw invalid('It needs a list of conditions.');
  const all = conditions.map(readCondition);
  if (now > expiresAt) throw denied(`The form's policy expired at ${new Date(expiresAt).toISOString()}.`);

  const matches = all.filter((condition) => 'field' in condition);
  const failed = matches.find((match) => !holds(match, fields));
  if (failed) {
    const verb = failed.operator === 'eq' ? 'be' : 'start with';
    throw denied(`The form's policy says that ${failed.field} must ${verb} ${JSON.stringify(failed.value)}.`);
  }
  const extra = [...fields.keys()].filter(
    (name) =>
      !/^(policy$|x-amz-signature$|x-ignore-)/.test(name) && !matches.some(({ field }) => field === name),
  );
  if (extra.length > 0)
    throw denied(`The form's policy has no condition for these fields: ${extra.join(', ')}.`);

  const ranges = all.filter((condition) => 'min' in condition);
  return {
    min: Math.max(0, ...ranges.map(({ min }) => min)),
    max: Math.min(...ranges.map(({ max }) => max)),
  };
}
