import type { AuditEntry } from '@/lib/model/schemas/audit';

/** The starts of actions that are worth filtering by. */
export const actionKinds = [
  { value: 'object.', label: 'Objects' },
  { value: 'object.download', label: 'Downloads' },
  { value: 'archive.', label: 'ZIP downloads' },
  { value: 'object.delete', label: 'Deletes' },
  { value: 'object.presign', label: 'Links' },
  { value: 'share.', label: 'Shares' },
  { value: 'visit.', label: 'Visits to shares' },
  { value: 'upload.', label: 'Uploads in parts' },
  { value: 'job.', label: 'Jobs' },
  { value: 'bucket.', label: 'Buckets' },
  { value: 'setting.', label: 'Bucket settings' },
  { value: 'connection.', label: 'Connections' },
  { value: 'session.', label: 'Sign-ins' },
  { value: 'user.', label: 'Users' },
  { value: 'group.', label: 'Groups' },
  { value: 'grant.', label: 'Grants' },
  { value: 'token.', label: 'Tokens' },
  { value: 'rule.', label: 'Rules' },
  { value: 'me.', label: 'Own account' },
  { value: 'audit.', label: 'The audit log' },
];

export const outcomeWords = {
  ok: { label: 'Done', tone: 'neutral' },
  refused: { label: 'Refused', tone: 'danger' },
  failed: { label: 'Failed', tone: 'notice' },
  started: { label: 'Unfinished', tone: 'notice' },
} as const satisfies Record<AuditEntry['outcome'], object>;

export const outcomes = Object.keys(outcomeWords) as AuditEntry['outcome'][];
