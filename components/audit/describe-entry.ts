import { keyLabel, placeLabel } from '@/components/context/key-label';
import { withLocalTimes } from '@/components/ui/time';
import { actionLabel } from '@/lib/model/audit-actions';
import { count } from '@/lib/model/count';
import { parentOf, visibleText } from '@/lib/model/keys';
import type { AuditEntry, JobSteps } from '@/lib/model/schemas/audit';
import { fieldTexts } from './field-text';
import { jobSentence } from './job-sentence';
import { settingNouns } from './labels';
import { type Detail, readDetail } from './read-detail';

/** An audit entry in the words that the console shows. */
export interface Description {
  sentence: string;
  /** The connection, the bucket and the folder, as far as the entry has them. */
  place: string;
  outcome: AuditEntry['outcome'];
  /** Why it failed, and whatever else the entry says. */
  remarks: string[];
  values: [label: string, value: string][];
}

const irregularVerbs = new Map(
  Object.entries({
    Cancel: 'Cancelled',
    Copy: 'Copied',
    Give: 'Gave',
    Make: 'Made',
    Plan: 'Planned',
    Read: 'Read',
    Reset: 'Reset',
    Retry: 'Retried',
    Scan: 'Scanned',
    Set: 'Set',
    Stop: 'Stopped',
    Verify: 'Verified',
  }),
);

function inPastTense(label: string): string {
  return label.replace(
    /(?<=^(?:Permanently )?)(?!Permanently)[A-Za-z]+(?= |$)/,
    (verb) => irregularVerbs.get(verb) ?? `${verb.replace(/e$/, '')}ed`,
  );
}

function namesOf(
  { connection, bucket, key }: AuditEntry,
  { subject, fields, jobKind }: Detail,
): Record<string, string | undefined> {
  const text = (value: unknown): string | undefined =>
    typeof value === 'string' ? visibleText(value) : undefined;
  const named = (noun: string, name: unknown): string | undefined =>
    text(name) && `the ${noun} ${text(name)}`;
  const place = key
    ? key.endsWith('/')
      ? `the folder ${keyLabel(key)}`
      : keyLabel(key)
    : named('bucket', bucket);
  const kind = jobKind ?? text(fields.kind);
  return {
    'a file': place,
    'a folder': place,
    'a bucket': named('bucket', bucket),
    'a connection': named('connection', connection),
    'a user': text(subject ?? fields.email),
    'a group': named('group', subject ?? fields.name),
    'a token': named('token', subject ?? fields.name),
    'a setting': subject && `${settingNouns.get(subject) ?? 'a setting'} of ${text(bucket)}`,
    'a job': kind && `${/^[aeiou]/.test(kind) ? 'an' : 'a'} ${kind.replace('-', ' ')} job`,
  };
}

/** A more exact label than that of the action, with the text that it leaves of the detail. */
function exactLabel(
  entry: AuditEntry,
  detail: Detail,
  file = 'a file',
): [label: string, rest: string] | undefined {
  const { action, bucket = '' } = entry;
  const { text, subject = '', fields } = detail;
  const after = (pattern: RegExp): string => text.replace(pattern, '');
  if (action === 'object.delete' && /^(For good|Permanently)/.test(text))
    return [
      `Permanently delete a version of ${file}`,
      text.includes('bypassing') ? 'Governance retention was bypassed.' : '',
    ];
  if (action === 'object.legal-hold' && /^(Placed|Lifted)\./.test(text))
    return [`${text.startsWith('Placed') ? 'Place a' : 'Lift the'} legal hold on ${file}`, after(/^\w+\. ?/)];
  if (action === 'setting.change' && subject === 'versioning' && typeof fields.Status === 'string')
    return [`${fields.Status === 'Enabled' ? 'Enable' : 'Suspend'} versioning on ${bucket}`, text];
  if (action === 'user.change' && Object.keys(fields).length === 1) {
    if ('disabled' in fields)
      return [`${fields.disabled ? 'Disable' : 'Enable'} the account of ${subject}`, text];
    if ('admin' in fields)
      return [fields.admin ? `Make ${subject} an admin` : `Remove admin rights from ${subject}`, text];
  }
  const [, member, group] = (action.endsWith('-member') && /^(\S+) in (.+)$/s.exec(subject)) || [];
  if (member)
    return [
      action === 'group.add-member'
        ? `Add ${member} to the group ${group}`
        : `Remove ${member} from the group ${group}`,
      text,
    ];
  const given = action === 'grant.add' && /^Made (.+?) (viewer|editor|manager) on /s.exec(text);
  if (given) return [`Give ${given[1]} the ${given[2]} role`, ''];
  const taken = action === 'grant.remove' && /^Took (\w+) on .* from (.+)$/s.exec(text);
  if (taken) return [`Remove the ${taken[1]} role from ${taken[2]}`, ''];
  return undefined;
}

/** Release 0.1.0 recorded a request for the TOTP code as a refusal, and a broken chain as a success. */
function corrected(entry: AuditEntry): AuditEntry {
  const { action, outcome, detail = '' } = entry;
  if (action === 'session.sign-in' && detail.startsWith('code-required:'))
    return { ...entry, action: 'session.ask-code', outcome: 'ok', detail: undefined };
  const broken = action === 'audit.verify' && outcome === 'ok' && !detail.startsWith('Intact');
  return broken ? { ...entry, outcome: 'failed' } : entry;
}

/** These ran to their end and found a fault, so "Tried to" would be wrong. */
const failedChecks = new Map([
  ['audit.verify', 'Verified the audit log and found it altered'],
  ['connection.test', 'Tested a connection, and the test failed'],
  ['connection.test-new', 'Tested a new connection, and the test failed'],
]);

/** The sentence or the place already gives these. */
const repeatedFields = [
  'connection',
  'bucket',
  'key',
  'prefix',
  'versionId',
  'kind',
  'wholeBucket',
  'email',
  'id',
];

function stepsOf({
  folded,
  action,
  outcome,
  connection = '',
  bucket = '',
  key = '',
}: AuditEntry): JobSteps[] {
  if (folded) return folded.steps;
  const isStep = action.startsWith('job.row.') && outcome === 'ok';
  return isStep ? [{ action, connection, bucket, path: key, done: 1, failed: 0, files: 1 }] : [];
}

function foldedRemarks({ steps, end = '' }: NonNullable<AuditEntry['folded']>): string[] {
  const failed = steps.reduce((total, step) => total + step.failed, 0);
  const [, skipped = 0, rest = ''] = /(\d+) skipped, \d+ failed\. ?(.*)$/s.exec(end) ?? [];
  return [
    failed > 0 ? `${count(failed, 'step')} failed.` : '',
    Number(skipped) > 0 ? `The job skipped ${count(Number(skipped), 'item')}.` : '',
    rest,
  ];
}

export function describeEntry(stored: AuditEntry): Description {
  const entry = corrected(stored);
  const { action, connection, bucket, key = '', folded } = entry;
  const detail = readDetail(entry);
  const names = namesOf(entry, detail);
  const [exact, text] = exactLabel(entry, detail, names['a file']) ?? [undefined, detail.text];
  const label = exact ? visibleText(exact) : actionLabel(action, names);
  const outcome = folded?.steps.some(({ failed }) => failed > 0) ? 'failed' : entry.outcome;

  const attempt = `${outcome === 'started' ? 'Began' : 'Tried'} to ${label.charAt(0).toLowerCase()}${label.slice(1)}`;
  const failedCheck = outcome === 'failed' && !detail.code ? failedChecks.get(action) : undefined;
  const plain = label === action ? action : outcome === 'ok' ? inPastTense(label) : (failedCheck ?? attempt);
  const namesFile = key !== '' && !key.endsWith('/') && label.includes(keyLabel(key));
  const { sentence, place } = jobSentence(stepsOf(entry), detail) ?? {
    sentence: plain,
    place: placeLabel({ connection, bucket, prefix: namesFile ? parentOf(key) : key }),
  };

  const summarises = folded !== undefined && folded.steps.length > 0;
  const own = text.replace(/^(Scope: \w+|Legal hold \w+|Retention cleared)\. ?/, '');
  // Of a job's many steps, only the terms of a lock are the same in each.
  const shown = summarises && action !== 'job.row.lock' ? '' : own;
  const isRepeated = (name: string): boolean =>
    repeatedFields.includes(name) ||
    (name === 'name' && action.endsWith('.create')) ||
    (action === 'user.change' && exact !== undefined);
  return {
    sentence,
    place,
    outcome,
    remarks: [detail.reason, shown, ...(summarises ? foldedRemarks(folded) : [])].flatMap((remark) =>
      remark ? [withLocalTimes(visibleText(remark.trim()))] : [],
    ),
    values: fieldTexts(
      Object.fromEntries(Object.entries(detail.fields).filter(([name]) => !isRepeated(name))),
    ),
  };
}

/** The place, the remarks and the values on one line. */
export function secondLine({ place, remarks, values }: Description): string {
  return [place, remarks.join(' '), values.map((pair) => pair.join(': ')).join('; ')]
    .filter(Boolean)
    .join(' · ');
}
