import type { AuditCategory } from './schemas/audit';

interface ActionFacts {
  /**
   * What was asked for, beginning with a verb, so that it can be shown as "Deleted…" or "Tried to delete…". The words in
   * braces are replaced by a name if the entry has one.
   */
  label: string;
  category: AuditCategory;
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
  'archive.download': { label: 'Download a ZIP of {a folder}', category: 'download' },
  'archive.plan': { label: 'Prepare a ZIP of {a folder}', category: 'download' },
  'audit.export': { label: 'Export the audit log', category: 'administration' },
  'audit.list': { label: 'Read the audit log', category: 'administration' },
  'audit.list-for-object': { label: 'Read the activity of {a folder}', category: 'administration' },
  'audit.verify': { label: 'Verify the audit log', category: 'administration' },
  'bucket.allow-uploads': { label: 'Allow browser uploads to {a bucket}', category: 'settings' },
  'bucket.create': { label: 'Create {a bucket}', category: 'settings', onDashboard: true },
  'bucket.create-sample': { label: 'Add the sample bucket', category: 'settings', onDashboard: true },
  'bucket.delete': { label: 'Delete {a bucket}', category: 'deletes', onDashboard: true },
  'bucket.list': { label: 'List buckets', category: 'browsing' },
  'bucket.probe': { label: 'Test the safety features of {a bucket}', category: 'settings' },
  'bucket.read': { label: 'Open {a bucket}', category: 'browsing' },
  'bucket.read-probe': { label: 'Read the test results of {a bucket}', category: 'browsing' },
  'bucket.read-traits': { label: 'Read the versioning and access of buckets', category: 'browsing' },
  'bucket.read-upload-path': { label: 'Check how uploads reach {a bucket}', category: 'browsing' },
  'connection.add': { label: 'Add {a connection}', category: 'administration' },
  'connection.change': { label: 'Change {a connection}', category: 'administration' },
  'connection.list': { label: 'List connections', category: 'administration' },
  'connection.remove': { label: 'Remove {a connection}', category: 'administration' },
  'connection.test': { label: 'Test {a connection}', category: 'administration' },
  'connection.test-new': { label: 'Test a new connection', category: 'administration' },
  'edit-lock.list': { label: 'List edit locks', category: 'browsing' },
  'edit-lock.read': { label: 'Check who is editing {a file}', category: 'browsing' },
  'edit-lock.release': { label: 'Release the edit lock on {a file}', category: 'changes' },
  'edit-lock.renew': { label: 'Continue editing {a file}', category: 'changes' },
  'edit-lock.take': { label: 'Start editing {a file}', category: 'changes' },
  'grant.add': { label: 'Give access', category: 'access' },
  'grant.list': { label: 'List grants', category: 'access' },
  'grant.remove': { label: 'Remove access', category: 'access' },
  'group.add-member': { label: 'Add a member to a group', category: 'access' },
  'group.change': { label: 'Change {a group}', category: 'access' },
  'group.create': { label: 'Create {a group}', category: 'access' },
  'group.list': { label: 'List groups', category: 'access' },
  'group.remove': { label: 'Remove {a group}', category: 'access' },
  'group.remove-member': { label: 'Remove a member from a group', category: 'access' },
  'index.dashboard': { label: 'Open the dashboard', category: 'monitoring' },
  'index.folder-sizes': { label: 'Read folder sizes', category: 'monitoring' },
  'index.read': { label: 'Read the state of an index', category: 'monitoring' },
  'index.read-connection': { label: 'Read the state of a connection’s scans', category: 'monitoring' },
  'index.scan': { label: 'Start a scan of {a bucket}', category: 'monitoring' },
  'index.scan-connection': { label: 'Start a scan of all buckets on {a connection}', category: 'monitoring' },
  'index.schedule': { label: 'Change the scan schedule of {a bucket}', category: 'monitoring' },
  'index.schedule-connection': {
    label: 'Change the scan schedule of {a connection}',
    category: 'monitoring',
  },
  'index.usage': { label: 'Read usage', category: 'monitoring' },
  'job.cancel': { label: 'Cancel {a job}', category: 'jobs' },
  'job.finish': { label: 'Finish {a job}', category: 'jobs' },
  'job.leave-out': { label: 'Exclude files from a plan', category: 'jobs' },
  'job.list': { label: 'List jobs', category: 'jobs' },
  'job.list-items': { label: 'List the files of {a job}', category: 'jobs' },
  'job.manifest': { label: 'Export the manifest of {a job}', category: 'jobs' },
  'job.manifest-summary': { label: 'Count the objects in a job’s manifest', category: 'jobs' },
  'job.pause': { label: 'Pause {a job}', category: 'jobs' },
  'job.plan': { label: 'Plan {a job}', category: 'jobs' },
  'job.plan-undo': { label: 'Plan the undo of {a job}', category: 'jobs' },
  'job.read': { label: 'Open {a job}', category: 'jobs' },
  'job.report': { label: 'Export the report of {a job}', category: 'jobs' },
  'job.retry': { label: 'Retry {a job}', category: 'jobs' },
  'job.row.abort': {
    label: 'Abort an incomplete upload of {a file}',
    category: 'deletes',
    changesUploads: true,
  },
  'job.row.copy': { label: 'Copy {a file}', category: 'changes', changesKey: true, makesVersion: true },
  'job.row.delete': { label: 'Delete {a file}', category: 'deletes', changesKey: true, makesVersion: true },
  'job.row.edit': {
    label: 'Edit the details of {a file}',
    category: 'changes',
    changesKey: true,
    makesVersion: true,
  },
  'job.row.lock': { label: 'Change the protection of {a file}', category: 'protection' },
  'job.row.purge': {
    label: 'Permanently delete a version of {a file}',
    category: 'deletes',
    changesKey: true,
  },
  'job.row.retag': { label: 'Edit the tags of {a file}', category: 'changes' },
  'job.row.unmark': { label: 'Undelete {a file}', category: 'changes', changesKey: true },
  'job.start': { label: 'Start {a job}', category: 'jobs', onDashboard: true },
  'local-store.read-keys': { label: 'Read the local store’s keys', category: 'administration' },
  'me.add-favourite': { label: 'Add a favourite', category: 'browsing' },
  'me.begin-totp': { label: 'Start setting up two-step sign-in', category: 'sign-in' },
  'me.change-password': { label: 'Change their password', category: 'sign-in' },
  'me.confirm-totp': { label: 'Turn on two-step sign-in', category: 'sign-in' },
  'me.disable-totp': { label: 'Turn off two-step sign-in', category: 'sign-in' },
  'me.end-sign-in': { label: 'End one of their sign-ins', category: 'sign-in' },
  'me.list-favourites': { label: 'List favourites', category: 'browsing' },
  'me.list-sign-ins': { label: 'List their sign-ins', category: 'sign-in' },
  'me.read-recovery-codes': { label: 'Count their recovery codes', category: 'sign-in' },
  'me.renew-recovery-codes': { label: 'Create new recovery codes', category: 'sign-in' },
  'me.read': { label: 'Read their account', category: 'sign-in' },
  'me.remove-favourite': { label: 'Remove a favourite', category: 'browsing' },
  'object.changes': { label: 'List the changes in {a folder}', category: 'browsing' },
  'object.clear-retention': { label: 'Remove the retention of {a file}', category: 'protection' },
  'object.check-public': { label: 'Check whether {a file} is public', category: 'browsing' },
  'object.delete': {
    label: 'Delete {a file}',
    category: 'deletes',
    changesKey: true,
    makesVersion: true,
    onDashboard: true,
  },
  'object.download': { label: 'Download {a file}', category: 'download' },
  'object.edit-acl': { label: 'Change the ACL of {a file}', category: 'changes' },
  'object.edit-details': {
    label: 'Edit the details of {a file}',
    category: 'changes',
    changesKey: true,
    makesVersion: true,
    onDashboard: true,
  },
  'object.edit-tags': { label: 'Edit the tags of {a file}', category: 'changes' },
  'object.expire': { label: 'Schedule the deletion of {a file}', category: 'deletes' },
  'object.find-existing': { label: 'Check which names are taken', category: 'browsing' },
  'object.history': { label: 'Read the history of {a file}', category: 'browsing' },
  'object.legal-hold': {
    label: 'Change the legal hold on {a file}',
    category: 'protection',
    onDashboard: true,
  },
  'object.list': { label: 'List {a folder}', category: 'browsing' },
  'object.presign': { label: 'Create a presigned link to {a file}', category: 'sharing' },
  'object.read': { label: 'Read the details of {a file}', category: 'browsing' },
  'object.read-acl': { label: 'Read the ACL of {a file}', category: 'browsing' },
  'object.read-checksums': { label: 'Read the checksums of {a file}', category: 'browsing' },
  'object.restore': {
    label: 'Restore an older version of {a file}',
    category: 'changes',
    changesKey: true,
    makesVersion: true,
    onDashboard: true,
  },
  'object.retention': { label: 'Set retention on {a file}', category: 'protection', onDashboard: true },
  'object.thaw': { label: 'Restore {a file} from archive', category: 'changes' },
  'object.timeline': { label: 'Read the timeline of {a folder}', category: 'browsing' },
  'object.undelete': { label: 'Undelete {a file}', category: 'changes', changesKey: true, onDashboard: true },
  'object.unlock': { label: 'Enter the encryption key of {a file}', category: 'browsing' },
  'object.write': {
    label: 'Save {a file}',
    category: 'uploads',
    changesKey: true,
    makesVersion: true,
    onDashboard: true,
  },
  'password-link.read': { label: 'Open a password link', category: 'sign-in' },
  'password-link.redeem': { label: 'Set a password with an invitation or reset link', category: 'sign-in' },
  'protection.export': { label: 'Export a protection report', category: 'protection' },
  'protection.report': { label: 'Read a protection report', category: 'protection' },
  'provider.list': { label: 'List providers', category: 'administration' },
  'relay.download': { label: 'Download {a file} with a presigned link', category: 'download' },
  'relay.part': { label: 'Upload a part of {a file}', category: 'uploads' },
  'rule.change': { label: 'Change the admin settings', category: 'administration' },
  'rule.read': { label: 'Read the admin settings', category: 'administration' },
  'search.all': { label: 'Search all buckets', category: 'browsing' },
  'search.bucket': { label: 'Search {a bucket}', category: 'browsing' },
  'search.export': { label: 'Export search results', category: 'browsing' },
  'session.ask-code': { label: 'Enter the correct password, before the code', category: 'sign-in' },
  'session.begin-sso': { label: 'Start single sign-on', category: 'sign-in' },
  'session.sign-in': { label: 'Sign in', category: 'sign-in' },
  'session.sign-in-sso': { label: 'Sign in with single sign-on', category: 'sign-in' },
  'session.sign-out': { label: 'Sign out', category: 'sign-in' },
  'session.ways': { label: 'List the ways to sign in', category: 'sign-in' },
  'setting.change': {
    label: 'Change {a setting}',
    category: 'settings',
    changesSettings: true,
    onDashboard: true,
  },
  'setting.check-policy': { label: 'Check a policy', category: 'settings' },
  'setting.history': { label: 'Read a setting’s history', category: 'settings' },
  'setting.preview-lifecycle': { label: 'Preview a lifecycle rule', category: 'settings' },
  'setting.read': { label: 'Read a setting', category: 'settings' },
  'setting.remove': {
    label: 'Remove {a setting}',
    category: 'settings',
    changesSettings: true,
    onDashboard: true,
  },
  'setting.test-policy': { label: 'Test a policy', category: 'settings' },
  'setup.create-admin': { label: 'Create the first admin', category: 'sign-in' },
  'setup.read': { label: 'Check whether the console is set up', category: 'sign-in' },
  'share.cancel-upload': { label: 'Cancel the upload of {a file}', category: 'sharing' },
  'share.change': { label: 'Change a link to {a file}', category: 'sharing' },
  'share.create': { label: 'Create a link to {a file}', category: 'sharing', onDashboard: true },
  'share.list': { label: 'List shared links', category: 'sharing' },
  'share.list-for-object': { label: 'List the links to {a file}', category: 'sharing' },
  'share.list-uploads': { label: 'List the unfinished uploads of a link', category: 'sharing' },
  'share.read': { label: 'Read the details of a link', category: 'sharing' },
  'share.read-log': { label: 'Read the visits to a link', category: 'sharing' },
  'share.revoke': { label: 'Revoke a link to {a file}', category: 'sharing', onDashboard: true },
  'token.create': { label: 'Create {a token}', category: 'access' },
  'token.list': { label: 'List tokens', category: 'access' },
  'token.revoke': { label: 'Revoke {a token}', category: 'access' },
  'upload.abort': {
    label: 'Abort an incomplete upload of {a file}',
    category: 'deletes',
    changesUploads: true,
  },
  'upload.batch': {
    label: 'Upload {a file}',
    category: 'uploads',
    changesKey: true,
    makesVersion: true,
    onDashboard: true,
  },
  'upload.begin': { label: 'Start uploading {a file}', category: 'uploads', changesUploads: true },
  'upload.cancel': { label: 'Cancel the upload of {a file}', category: 'uploads', changesUploads: true },
  'upload.complete': {
    label: 'Upload {a file}',
    category: 'uploads',
    changesKey: true,
    makesVersion: true,
    changesUploads: true,
    onDashboard: true,
  },
  'upload.list-incomplete': { label: 'List incomplete uploads', category: 'uploads' },
  'upload.read': { label: 'Check the upload of {a file}', category: 'uploads' },
  'upload.sign-parts': { label: 'Continue the upload of {a file}', category: 'uploads' },
  'user.change': { label: 'Change the account of {a user}', category: 'access' },
  'user.invite': { label: 'Invite {a user}', category: 'access' },
  'user.list': { label: 'List users', category: 'access' },
  'user.password-link': { label: 'Create a password link for {a user}', category: 'access' },
  'user.read': { label: 'Read the account of {a user}', category: 'access' },
  'user.remove': { label: 'Remove {a user}', category: 'access' },
  'user.remove-totp': { label: 'Turn off two-step sign-in for {a user}', category: 'access' },
  'user.reset-password': { label: 'Reset the password of {a user}', category: 'access' },
  'user.unlock': { label: 'Unlock the account of {a user}', category: 'access' },
  'visit.begin-upload': { label: 'Start uploading {a file}', category: 'uploads' },
  'visit.cancel-upload': {
    label: 'Cancel the upload of {a file}',
    category: 'uploads',
    changesUploads: true,
  },
  'visit.check-preview': { label: 'Check whether {a file} can be previewed', category: 'sharing' },
  'visit.complete-upload': {
    label: 'Upload {a file}',
    category: 'uploads',
    changesKey: true,
    makesVersion: true,
    changesUploads: true,
    onDashboard: true,
  },
  'visit.download': { label: 'Download {a file}', category: 'download' },
  'visit.fetch': { label: 'Continue downloading {a file}', category: 'download' },
  'visit.list': { label: 'List a shared folder', category: 'sharing' },
  'visit.open': { label: 'Open the link', category: 'sharing' },
  'visit.read-status': { label: 'Check the state of the link', category: 'sharing' },
  'visit.read-upload': { label: 'Check the upload of {a file}', category: 'uploads' },
  'visit.send-part': { label: 'Upload a part of {a file}', category: 'uploads' },
  'visit.unlock': { label: 'Enter the password of the link', category: 'sharing' },
  'visit.view': { label: 'Preview {a file}', category: 'download' },
  'watch.add': { label: 'Start watching {a folder}', category: 'monitoring' },
  'watch.list': { label: 'List watches', category: 'monitoring' },
  'watch.remove': { label: 'Stop watching {a folder}', category: 'monitoring' },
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

export function actionsIn(category: AuditCategory): string[] {
  return [...facts].flatMap(([action, about]) => (about.category === category ? [action] : []));
}

/**
 * `names` replaces the words in braces, such as "a file". A log outlives a release, so an action that this release does
 * not know is shown by its name.
 */
export function actionLabel(action: string, names: Record<string, string | undefined> = {}): string {
  return (
    facts.get(action)?.label.replace(/\{(.*?)\}/g, (_, words: string) => names[words] ?? words) ?? action
  );
}
