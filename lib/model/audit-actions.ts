interface ActionFacts {
  /** It names what was asked for, so that it is also true of a refusal. */
  label: string;
  category:
    | 'browsing'
    | 'download'
    | 'changes'
    | 'jobs'
    | 'sharing'
    | 'settings'
    | 'monitoring'
    | 'sign-in'
    | 'access'
    | 'administration';
  /** It can change the history of the entry's key, so the index reads that key again. */
  changesKey?: true;
  /** The entry names the version or delete marker that it made, so the history can show who wrote that. */
  makesVersion?: true;
  /** It can begin or end a multipart upload for the entry's key. */
  changesUploads?: true;
  /** It can change the bucket's settings. */
  changesSettings?: true;
  /** The dashboard lists it among the latest changes. */
  onDashboard?: true;
}

/** Every action of the audit log. The names are stored and scripts filter by them, so none is ever changed or removed. */
const auditActions = {
  'alert.dismiss': { label: 'Dismiss an alert', category: 'monitoring' },
  'alert.list': { label: 'List alerts', category: 'monitoring' },
  'archive.download': { label: 'Download a ZIP', category: 'download' },
  'archive.plan': { label: 'Prepare a ZIP', category: 'download' },
  'audit.export': { label: 'Export the audit log', category: 'administration' },
  'audit.list': { label: 'Read the audit log', category: 'administration' },
  'audit.list-for-object': { label: 'Read an object’s activity', category: 'administration' },
  'audit.verify': { label: 'Verify the audit log', category: 'administration' },
  'bucket.allow-uploads': { label: 'Allow uploads from the browser', category: 'settings' },
  'bucket.create': { label: 'Create a bucket', category: 'settings', onDashboard: true },
  'bucket.create-sample': { label: 'Add the sample bucket', category: 'settings', onDashboard: true },
  'bucket.delete': { label: 'Delete a bucket', category: 'settings', onDashboard: true },
  'bucket.list': { label: 'List buckets', category: 'browsing' },
  'bucket.probe': { label: 'Probe a bucket', category: 'settings' },
  'bucket.read': { label: 'Open a bucket', category: 'browsing' },
  'bucket.read-probe': { label: 'Read a probe’s findings', category: 'browsing' },
  'bucket.read-upload-path': { label: 'Check how uploads reach a bucket', category: 'browsing' },
  'connection.add': { label: 'Add a connection', category: 'administration' },
  'connection.change': { label: 'Change a connection', category: 'administration' },
  'connection.list': { label: 'List connections', category: 'administration' },
  'connection.remove': { label: 'Remove a connection', category: 'administration' },
  'connection.test': { label: 'Test a connection', category: 'administration' },
  'connection.test-new': { label: 'Test a new connection', category: 'administration' },
  'edit-lock.list': { label: 'List edit locks', category: 'changes' },
  'edit-lock.read': { label: 'See who is editing', category: 'changes' },
  'edit-lock.release': { label: 'Release an edit lock', category: 'changes' },
  'edit-lock.renew': { label: 'Go on editing', category: 'changes' },
  'edit-lock.take': { label: 'Begin editing', category: 'changes' },
  'grant.add': { label: 'Give access', category: 'access' },
  'grant.list': { label: 'List grants', category: 'access' },
  'grant.remove': { label: 'Take access away', category: 'access' },
  'group.add-member': { label: 'Add to a group', category: 'access' },
  'group.change': { label: 'Change a group', category: 'access' },
  'group.create': { label: 'Create a group', category: 'access' },
  'group.list': { label: 'List groups', category: 'access' },
  'group.remove': { label: 'Remove a group', category: 'access' },
  'group.remove-member': { label: 'Remove from a group', category: 'access' },
  'index.dashboard': { label: 'Open the dashboard', category: 'monitoring' },
  'index.folder-sizes': { label: 'Read folder sizes', category: 'monitoring' },
  'index.read': { label: 'Read the state of an index', category: 'monitoring' },
  'index.scan': { label: 'Scan a bucket', category: 'monitoring' },
  'index.schedule': { label: 'Schedule scans', category: 'monitoring' },
  'index.usage': { label: 'Read usage', category: 'monitoring' },
  'job.cancel': { label: 'Cancel a job', category: 'jobs' },
  'job.finish': { label: 'Finish a job', category: 'jobs' },
  'job.leave-out': { label: 'Leave rows out of a plan', category: 'jobs' },
  'job.list': { label: 'List jobs', category: 'jobs' },
  'job.list-items': { label: 'Read a job’s rows', category: 'jobs' },
  'job.manifest': { label: 'Export a job’s manifest', category: 'jobs' },
  'job.manifest-summary': { label: 'Count the objects in a job’s manifest', category: 'jobs' },
  'job.pause': { label: 'Pause a job', category: 'jobs' },
  'job.plan': { label: 'Plan a job', category: 'jobs' },
  'job.plan-undo': { label: 'Plan an undo', category: 'jobs' },
  'job.read': { label: 'Read a job', category: 'jobs' },
  'job.report': { label: 'Export a job’s report', category: 'jobs' },
  'job.retry': { label: 'Retry a job', category: 'jobs' },
  'job.row.abort': { label: 'Abort an upload, by a job', category: 'jobs', changesUploads: true },
  'job.row.copy': { label: 'Write a copy, by a job', category: 'jobs', changesKey: true, makesVersion: true },
  'job.row.delete': { label: 'Delete, by a job', category: 'jobs', changesKey: true, makesVersion: true },
  'job.row.edit': {
    label: 'Edit attributes, by a job',
    category: 'jobs',
    changesKey: true,
    makesVersion: true,
  },
  'job.row.lock': { label: 'Change retention or a hold, by a job', category: 'jobs' },
  'job.row.purge': { label: 'Purge a version, by a job', category: 'jobs', changesKey: true },
  'job.row.retag': { label: 'Edit tags, by a job', category: 'jobs' },
  'job.row.unmark': { label: 'Undelete, by a job', category: 'jobs', changesKey: true },
  'job.start': { label: 'Start a job', category: 'jobs', onDashboard: true },
  'local-store.read-keys': { label: 'Read the local store’s keys', category: 'administration' },
  'me.add-favourite': { label: 'Add a favourite', category: 'browsing' },
  'me.begin-totp': { label: 'Set up two-step sign-in', category: 'sign-in' },
  'me.change-password': { label: 'Change own password', category: 'sign-in' },
  'me.confirm-totp': { label: 'Turn on two-step sign-in', category: 'sign-in' },
  'me.disable-totp': { label: 'Turn off two-step sign-in', category: 'sign-in' },
  'me.end-sign-in': { label: 'End a sign-in', category: 'sign-in' },
  'me.list-favourites': { label: 'List favourites', category: 'browsing' },
  'me.list-sign-ins': { label: 'List own sign-ins', category: 'sign-in' },
  'me.read': { label: 'Read own account', category: 'sign-in' },
  'me.remove-favourite': { label: 'Remove a favourite', category: 'browsing' },
  'object.changes': { label: 'List changes', category: 'browsing' },
  'object.clear-retention': { label: 'Clear retention', category: 'changes' },
  'object.delete': {
    label: 'Delete',
    category: 'changes',
    changesKey: true,
    makesVersion: true,
    onDashboard: true,
  },
  'object.download': { label: 'Download', category: 'download' },
  'object.edit-acl': { label: 'Change an ACL', category: 'changes' },
  'object.edit-details': {
    label: 'Edit details',
    category: 'changes',
    changesKey: true,
    makesVersion: true,
    onDashboard: true,
  },
  'object.edit-tags': { label: 'Edit tags', category: 'changes' },
  'object.expire': { label: 'Set an expiry', category: 'changes' },
  'object.find-existing': { label: 'Check which names are taken', category: 'browsing' },
  'object.history': { label: 'Read history', category: 'browsing' },
  'object.legal-hold': { label: 'Change a legal hold', category: 'changes', onDashboard: true },
  'object.list': { label: 'List a folder', category: 'browsing' },
  'object.presign': { label: 'Make a link', category: 'sharing' },
  'object.read': { label: 'Read details', category: 'browsing' },
  'object.read-acl': { label: 'Read an ACL', category: 'browsing' },
  'object.read-checksums': { label: 'Read checksums', category: 'browsing' },
  'object.restore': {
    label: 'Restore a version',
    category: 'changes',
    changesKey: true,
    makesVersion: true,
    onDashboard: true,
  },
  'object.retention': { label: 'Change retention', category: 'changes', onDashboard: true },
  'object.thaw': { label: 'Thaw', category: 'changes' },
  'object.timeline': { label: 'Read the time bar', category: 'browsing' },
  'object.undelete': { label: 'Undelete', category: 'changes', changesKey: true, onDashboard: true },
  'object.unlock': { label: 'Give a customer key', category: 'browsing' },
  'object.write': {
    label: 'Write',
    category: 'changes',
    changesKey: true,
    makesVersion: true,
    onDashboard: true,
  },
  'password-link.read': { label: 'Open a password link', category: 'sign-in' },
  'password-link.redeem': { label: 'Set a password by link', category: 'sign-in' },
  'protection.export': { label: 'Export a protection report', category: 'browsing' },
  'protection.report': { label: 'Read a protection report', category: 'browsing' },
  'provider.list': { label: 'List providers', category: 'administration' },
  'relay.download': { label: 'Download by link', category: 'download' },
  'relay.part': { label: 'Send part of an upload', category: 'changes' },
  'rule.change': { label: 'Change the console’s rules', category: 'administration' },
  'rule.read': { label: 'Read the console’s rules', category: 'administration' },
  'search.all': { label: 'Search', category: 'browsing' },
  'search.bucket': { label: 'Search a bucket', category: 'browsing' },
  'search.export': { label: 'Export a search', category: 'browsing' },
  'session.begin-sso': { label: 'Begin single sign-on', category: 'sign-in' },
  'session.sign-in': { label: 'Sign in', category: 'sign-in' },
  'session.sign-in-sso': { label: 'Single sign-on', category: 'sign-in' },
  'session.sign-out': { label: 'Sign out', category: 'sign-in' },
  'session.ways': { label: 'List the ways to sign in', category: 'sign-in' },
  'setting.change': {
    label: 'Change a setting',
    category: 'settings',
    changesSettings: true,
    onDashboard: true,
  },
  'setting.check-policy': { label: 'Check a policy', category: 'settings' },
  'setting.history': { label: 'Read a setting’s history', category: 'settings' },
  'setting.preview-lifecycle': { label: 'Preview a lifecycle rule', category: 'settings' },
  'setting.read': { label: 'Read a setting', category: 'settings' },
  'setting.remove': {
    label: 'Remove a setting',
    category: 'settings',
    changesSettings: true,
    onDashboard: true,
  },
  'setting.test-policy': { label: 'Test a policy', category: 'settings' },
  'setup.create-admin': { label: 'Create the first admin', category: 'sign-in' },
  'setup.read': { label: 'Check the set-up', category: 'sign-in' },
  'share.change': { label: 'Change a share', category: 'sharing' },
  'share.create': { label: 'Make a share', category: 'sharing', onDashboard: true },
  'share.list': { label: 'List shares', category: 'sharing' },
  'share.list-for-object': { label: 'List an object’s shares', category: 'sharing' },
  'share.read': { label: 'Read a share', category: 'sharing' },
  'share.read-log': { label: 'Read a share’s log', category: 'sharing' },
  'share.revoke': { label: 'Revoke a share', category: 'sharing', onDashboard: true },
  'token.create': { label: 'Create a token', category: 'access' },
  'token.list': { label: 'List tokens', category: 'access' },
  'token.revoke': { label: 'Revoke a token', category: 'access' },
  'upload.abort': { label: 'Abort an incomplete upload', category: 'changes', changesUploads: true },
  'upload.batch': {
    label: 'Upload small files',
    category: 'changes',
    changesKey: true,
    makesVersion: true,
    onDashboard: true,
  },
  'upload.begin': { label: 'Begin an upload', category: 'changes', changesUploads: true },
  'upload.cancel': { label: 'Cancel an upload', category: 'changes', changesUploads: true },
  'upload.complete': {
    label: 'Finish an upload',
    category: 'changes',
    changesKey: true,
    makesVersion: true,
    changesUploads: true,
    onDashboard: true,
  },
  'upload.list-incomplete': { label: 'List incomplete uploads', category: 'changes' },
  'upload.read': { label: 'Check on an upload', category: 'changes' },
  'upload.sign-parts': { label: 'Sign parts of an upload', category: 'changes' },
  'user.change': { label: 'Change a user', category: 'access' },
  'user.invite': { label: 'Invite a user', category: 'access' },
  'user.list': { label: 'List users', category: 'access' },
  'user.password-link': { label: 'Make a password link', category: 'access' },
  'user.read': { label: 'Read a user', category: 'access' },
  'user.remove': { label: 'Remove a user', category: 'access' },
  'user.remove-totp': { label: 'Turn off a user’s two-step', category: 'access' },
  'user.reset-password': { label: 'Reset a password', category: 'access' },
  'visit.begin-upload': { label: 'Begin to send a file', category: 'sharing' },
  'visit.cancel-upload': { label: 'Cancel sending a file', category: 'sharing', changesUploads: true },
  'visit.complete-upload': {
    label: 'Send a file',
    category: 'sharing',
    changesKey: true,
    makesVersion: true,
    changesUploads: true,
    onDashboard: true,
  },
  'visit.download': { label: 'Download through a link', category: 'sharing' },
  'visit.fetch': { label: 'Fetch a shared file', category: 'sharing' },
  'visit.list': { label: 'List a shared folder', category: 'sharing' },
  'visit.open': { label: 'Open a link', category: 'sharing' },
  'visit.read-upload': { label: 'Check on a file being sent', category: 'sharing' },
  'visit.send-part': { label: 'Send part of a file', category: 'sharing' },
  'visit.unlock': { label: 'Enter a link’s password', category: 'sharing' },
  'visit.view': { label: 'Preview through a link', category: 'sharing' },
  'watch.add': { label: 'Watch a folder', category: 'monitoring' },
  'watch.list': { label: 'List watches', category: 'monitoring' },
  'watch.remove': { label: 'End a watch', category: 'monitoring' },
  'webhook.read': { label: 'Read the webhook', category: 'administration' },
  'webhook.remove': { label: 'Remove the webhook', category: 'administration' },
  'webhook.set': { label: 'Set the webhook', category: 'administration' },
  'webhook.test': { label: 'Test the webhook', category: 'administration' },
} as const satisfies Record<string, ActionFacts>;

export type AuditAction = keyof typeof auditActions;

type Flag = Exclude<keyof ActionFacts, 'label' | 'category'>;

const facts = new Map<string, ActionFacts>(Object.entries(auditActions));

export function actionsWith(flag: Flag): string[] {
  return [...facts].flatMap(([action, about]) => (about[flag] ? [action] : []));
}

/** A log outlives a release, so an action that this release does not know is shown by its name. */
export function actionLabel(action: string): string {
  return facts.get(action)?.label ?? action;
}
