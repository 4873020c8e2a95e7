import type { AuditEntry } from '@/lib/model/schemas/audit';

/** Each names what was asked for, and so stays true of a refusal. */
const actions = new Map(
  Object.entries({
    'audit.export': 'Export the audit log',
    'audit.list': 'Read the audit log',
    'audit.list-for-object': 'Read an object’s activity',
    'audit.verify': 'Verify the audit log',
    'bucket.create': 'Create a bucket',
    'bucket.create-sample': 'Add the sample bucket',
    'bucket.delete': 'Delete a bucket',
    'bucket.list': 'List buckets',
    'bucket.read': 'Open a bucket',
    'connection.list': 'List connections',
    'grant.add': 'Give access',
    'grant.list': 'List grants',
    'grant.remove': 'Take access away',
    'group.add-member': 'Add to a group',
    'group.change': 'Change a group',
    'group.create': 'Create a group',
    'group.list': 'List groups',
    'group.remove': 'Remove a group',
    'group.remove-member': 'Remove from a group',
    'me.begin-totp': 'Set up two-step sign-in',
    'me.change-password': 'Change own password',
    'me.confirm-totp': 'Turn on two-step sign-in',
    'me.disable-totp': 'Turn off two-step sign-in',
    'me.end-sign-in': 'End a sign-in',
    'me.list-sign-ins': 'List own sign-ins',
    'me.read': 'Read own account',
    'object.delete': 'Delete',
    'object.download': 'Download',
    'object.history': 'Read history',
    'object.legal-hold': 'Change a legal hold',
    'object.list': 'List a folder',
    'object.presign': 'Make a link',
    'object.read': 'Read details',
    'object.restore': 'Restore a version',
    'object.retention': 'Change retention',
    'object.undelete': 'Undelete',
    'object.write': 'Write',
    'password-link.read': 'Open a password link',
    'password-link.redeem': 'Set a password by link',
    'relay.download': 'Download by link',
    'relay.part': 'Send part of an upload',
    'session.begin-sso': 'Begin single sign-on',
    'session.sign-in': 'Sign in',
    'session.sign-in-sso': 'Single sign-on',
    'session.sign-out': 'Sign out',
    'session.ways': 'List the ways to sign in',
    'setup.create-admin': 'Create the first admin',
    'setup.read': 'Check the set-up',
    'token.create': 'Create a token',
    'token.list': 'List tokens',
    'token.revoke': 'Revoke a token',
    'upload.begin': 'Begin an upload',
    'upload.cancel': 'Cancel an upload',
    'upload.complete': 'Finish an upload',
    'upload.read': 'Check on an upload',
    'upload.sign-parts': 'Sign parts of an upload',
    'user.change': 'Change a user',
    'user.invite': 'Invite a user',
    'user.list': 'List users',
    'user.password-link': 'Make a password link',
    'user.read': 'Read a user',
    'user.remove': 'Remove a user',
    'user.remove-totp': 'Turn off a user’s two-step',
    'user.reset-password': 'Reset a password',
  }),
);

/** A log outlives a release, so an action that this one does not know is shown by its name. */
export function actionWords(action: string): string {
  return actions.get(action) ?? action;
}

/** The starts of actions that are worth filtering by. */
export const actionKinds = [
  { value: 'object.', label: 'Objects' },
  { value: 'object.download', label: 'Downloads' },
  { value: 'object.delete', label: 'Deletes' },
  { value: 'object.presign', label: 'Links' },
  { value: 'upload.', label: 'Uploads in parts' },
  { value: 'bucket.', label: 'Buckets' },
  { value: 'connection.', label: 'Connections' },
  { value: 'session.', label: 'Sign-ins' },
  { value: 'user.', label: 'Users' },
  { value: 'group.', label: 'Groups' },
  { value: 'grant.', label: 'Grants' },
  { value: 'token.', label: 'Tokens' },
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
