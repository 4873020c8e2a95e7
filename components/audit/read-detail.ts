import { problemCodes } from '@/lib/model/problem';
import type { AuditEntry } from '@/lib/model/schemas/audit';

export type Fields = Record<string, unknown>;

/** The parts of an entry's detail. Entries are never rewritten, so this reads the forms of every release. */
export interface Detail {
  /** The problem code and the message of a refusal or a failure. */
  code?: string;
  reason?: string;
  jobKind?: string;
  /** The user, group, token or setting that the entry is about. */
  subject?: string;
  /** The values that the request gave. */
  fields: Fields;
  /** Whatever is left, in sentences. */
  text: string;
}

/** Reads `name: "value", other: 3`, or a JSON object. Returns the fields with the text that follows them. */
function readFields(text: string): [Fields, string] | undefined {
  const isJson = text.startsWith('{');
  const end = isJson ? text.lastIndexOf('}') + 1 : text.length;
  const json = isJson
    ? text.slice(0, end)
    : `{${text.replace(/"(?:[^"\\]|\\.)*"|(\w+): /g, (match, name?: string) => (name ? `"${name}":` : match))}}`;
  try {
    return [JSON.parse(json) as Fields, text.slice(end).trim()];
  } catch {
    return undefined;
  }
}

const namesItsSubject = /^(user\.(?!invite)|group\.(?!create)|token\.revoke|setting\.(change|remove))/;

export function readDetail({
  action,
  outcome,
  detail = '',
}: Pick<AuditEntry, 'action' | 'outcome' | 'detail'>): Detail {
  const found: Omit<Detail, 'fields' | 'text'> = {};
  let rest = detail;
  const take = (pattern: RegExp): string | undefined => {
    const match = pattern.exec(rest);
    if (match) rest = rest.replace(pattern, '');
    return match?.[1];
  };

  // A failure is written as `code: message (the detail until then)`.
  const failure = outcome === 'ok' ? null : /^([a-z-]+): (.*?)(?:(?<=[.?…]) \((.*)\))?$/s.exec(rest);
  if (failure && problemCodes.some((code) => code === failure[1])) {
    [found.code, found.reason, rest = ''] = failure.slice(1);
  }
  if (action.startsWith('job.')) {
    found.jobKind = take(/^(?:By the|The) ([\w-]+) job \w+\.? ?/);
    take(/(?:^|; ?)The ([\w-]+) job \w+$/);
    take(/^Job (\w+): /);
  }
  take(/^share (\w+)(?:[:;] |$)/);
  if (namesItsSubject.test(action))
    found.subject = take(action.startsWith('setting.') ? /^([a-z-]+)(?:: | |$)/ : /^(.+?)(?:; (?=\w+: )|$)/s);

  const [fields, text] = readFields(rest) ?? [{}, rest];
  return { ...found, fields, text };
}
