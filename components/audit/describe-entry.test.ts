import { expect, test } from 'vitest';
import { actionsIn } from '@/lib/model/audit-actions';
import { auditCategories, type AuditEntry } from '@/lib/model/schemas/audit';
import { describeEntry, secondLine } from './describe-entry';
import { actorLabel } from './labels';

const job = '01a2969c2c906741dd3d1c4e';
const place = { connection: 'local', bucket: 'archive' };
const base: AuditEntry = {
  seq: 1,
  time: '',
  requestId: '',
  actor: 'a@example.test',
  action: '',
  outcome: 'ok',
};

function lines(entry: Partial<AuditEntry>): string {
  const description = describeEntry({ ...base, ...entry });
  return `${description.sentence} | ${secondLine(description)}`;
}

test.each<[string, string | undefined, string, Partial<AuditEntry>?]>([
  ['object.delete', undefined, 'Deleted q3.csv | local / archive / finance/'],
  ['object.delete', 'For good.', 'Permanently deleted a version of q3.csv | local / archive / finance/'],
  [
    'object.delete',
    'locked: It is held (by us). Lift the hold. (Permanently.)',
    'Tried to permanently delete a version of q3.csv | local / archive / finance/ · It is held (by us). Lift the hold.',
    { outcome: 'refused' },
  ],
  [
    'object.legal-hold',
    'Lifted. Reason: Case 7',
    'Lifted the legal hold on q3.csv | local / archive / finance/ · Reason: Case 7',
  ],
  [
    'job.row.lock',
    `By the legal-hold job ${job}. Legal hold lifted.`,
    'Lifted the legal hold on q3.csv | local / archive / finance/',
  ],
  [
    'job.row.purge',
    `By the purge job ${job}.`,
    'Permanently deleted 1 version of q3.csv | local / archive / finance/',
  ],
  [
    'job.start',
    `The undo job ${job}`,
    'Started an undo job | local / archive / finance/',
    { key: 'finance/' },
  ],
  [
    'setting.change',
    'versioning: {"Status":"Suspended"}',
    'Suspended versioning on archive | local / archive · Status: Suspended',
    { key: undefined },
  ],
  [
    'setting.change',
    'tags: {"TagSet":[{"Key":"team","Value":"a: b"}]} Saved, but slowly.',
    'Changed the tags of archive | local / archive · Saved, but slowly. · Tag set: (Key: team, Value: a: b)',
    { key: undefined },
  ],
  [
    'share.create',
    `share ${job}: {"bucket":"archive","upload":{"maxFileBytes":1048576}}`,
    'Created a link to q3.csv | local / archive / finance/ · Upload: (Maximum file size: 1.0 MiB)',
  ],
  ['from.a-later-release', undefined, 'from.a-later-release | local / archive / finance/q3.csv'],
])('%s with the detail %j reads as a sentence', (action, detail, expected, more) => {
  expect(lines({ ...place, key: 'finance/q3.csv', action, detail, ...more })).toBe(expected);
});

test.each([
  ['rule.change', '{"maxRetentionDays":365}', 'Changed the admin settings | Maximum retention in days: 365'],
  [
    'rule.change',
    'sharing: false, currency: "EUR"',
    'Changed the admin settings | Sharing: no; Currency: EUR',
  ],
  ['user.change', 'b@example.test; admin: true', 'Made b@example.test an admin | '],
  ['group.add-member', 'b@example.test in Readers', 'Added b@example.test to the group Readers | '],
  ['grant.add', 'Made the group Readers viewer on local/kept', 'Gave the group Readers the viewer role | '],
  [
    'audit.verify',
    'Entry 3 is missing.',
    'Verified the audit log and found it altered | Entry 3 is missing.',
  ],
])('%s with the detail %j names its subject and its values', (action, detail, expected) => {
  expect(lines({ action, detail })).toBe(expected);
});

test('a job’s steps are summed up', () => {
  const steps = (action, path, done, more = {}) => ({
    ...place,
    action: `job.row.${action}`,
    path,
    done,
    files: done,
    failed: 0,
    ...more,
  });
  const folded = (kind, text, ...all) =>
    lines({
      ...place,
      action: all[0].action,
      detail: `By the ${kind} job ${job}.${text}`,
      folded: { entries: 9, steps: all },
    });
  expect([
    folded('purge', ' Scope: all.', steps('purge', 'finance/', 50)),
    folded('purge', ' Scope: noncurrent.', steps('purge', '', 70, { files: 50 })),
    folded('move', '', steps('copy', 'a/new.txt', 1), steps('delete', 'a/old.txt', 1)),
    folded('move', '', steps('copy', 'b/', 2, { connection: 'aws' }), steps('delete', 'a/', 2)),
    folded('restore', '', steps('copy', 'a/', 3, { failed: 1 }), steps('delete', 'a/', 2)),
  ]).toEqual([
    'Permanently deleted 50 files in finance/ | local / archive',
    'Permanently deleted 70 old versions of 50 files | local / archive',
    'Renamed old.txt to new.txt | local / archive / a/',
    'Moved 2 files to aws / archive / b/ | local / archive / a/',
    'Restored 3 files and deleted 2 files in a/ | local / archive · 1 step failed.',
  ]);
});

test('every action begins with a verb in the past tense', () => {
  const verbs = auditCategories.flatMap(actionsIn).map(
    (action) =>
      describeEntry({ ...base, action })
        .sentence.replace('Permanently ', '')
        .split(' ')[0],
  );
  expect([...new Set(verbs)].filter((verb) => !/ed$/.test(verb)).sort()).toEqual([
    'Gave',
    'Read',
    'Reset',
    'Set',
  ]);
  expect(
    verbs.filter((verb) => /([^aeiou]y|[^aeiou][aeiou][np])ed$/.test(verb) && verb !== 'Opened'),
  ).toEqual([]);
});

test('a visitor is named by their link', () => {
  expect(actorLabel({ actor: `share ${job}`, linkName: 'Q3 report' })).toBe(
    'Visitor of the link “Q3 report”',
  );
});
