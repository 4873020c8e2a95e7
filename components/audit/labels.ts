import { visibleText } from '@/lib/model/keys';
import type { AuditCategory, AuditEntry } from '@/lib/model/schemas/audit';

export const categoryLabels: Record<AuditCategory, string> = {
  deletes: 'Deletes',
  uploads: 'Uploads and saves',
  changes: 'Copies, restores and edits',
  download: 'Downloads',
  protection: 'Retention and holds',
  sharing: 'Shared links',
  jobs: 'Planning and starting jobs',
  settings: 'Buckets and their settings',
  monitoring: 'Scans and alerts',
  browsing: 'Browsing and searching',
  'sign-in': 'Sign-ins and passwords',
  access: 'Users, groups and tokens',
  administration: 'Administration',
};

export const settingNouns = new Map(
  Object.entries({
    versioning: 'the versioning',
    'object-lock': 'the object lock setting',
    lifecycle: 'the lifecycle rules',
    policy: 'the bucket policy',
    cors: 'the CORS rules',
    encryption: 'the default encryption',
    'public-access-block': 'the public access block',
    ownership: 'the object ownership',
    acl: 'the ACL',
    tags: 'the tags',
    notifications: 'the notifications',
    logging: 'the access logging',
    website: 'the website setting',
    replication: 'the replication rules',
  }),
);

export const outcomeWords = {
  ok: { label: 'Done', tone: 'neutral' },
  refused: { label: 'Refused', tone: 'danger' },
  failed: { label: 'Failed', tone: 'notice' },
  started: { label: 'Unfinished', tone: 'notice' },
} as const satisfies Record<AuditEntry['outcome'], object>;

export const outcomes = Object.keys(outcomeWords) as AuditEntry['outcome'][];

export function actorLabel({ actor, linkName }: Pick<AuditEntry, 'actor' | 'linkName'>): string {
  if (/^share \w+$/.test(actor))
    return linkName ? `Visitor of the link “${visibleText(linkName)}”` : 'Visitor of a link';
  if (actor === 'anonymous') return 'Someone who was not signed in';
  if (actor === 'housekeeping') return 'Strata’s automatic clean-up';
  return visibleText(actor).replace(/^(.*) \(link\)$/, 'Someone with a link from $1');
}

/** One line, or two if a job was started by someone other than the person who planned it. */
export function actorLines(entry: AuditEntry): string[] {
  const { actor, startedBy = [] } = entry;
  if (startedBy.every((starter) => starter === actor)) return [actorLabel(entry)];
  return [`Started by ${visibleText(startedBy.join(' and '))}`, `Planned by ${actorLabel(entry)}`];
}
