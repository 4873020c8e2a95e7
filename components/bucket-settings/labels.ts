import { sizeText } from '@/components/ui/size';
import { count } from '@/lib/model/count';
import { visibleText } from '@/lib/model/keys';
import { isPublicGrant } from '@/lib/model/objects/acl';
import { conditionsOf } from '@/lib/model/settings/lifecycle-rule';
import type { SettingName, SettingValue } from '@/lib/model/settings/names';
import { type Rule, type Shaped, shaped, type Statement } from '@/lib/model/settings/shapes';

export const defaultRules: { lifecycle: Rule; cors: Shaped<'cors'>['CORSRules'][number] } = {
  lifecycle: { Status: 'Enabled', Filter: {} },
  cors: { AllowedOrigins: [], AllowedMethods: ['GET', 'HEAD'] },
};

/** `start` is the initial value of a setting that is not set yet. */
export const settingLabels: Record<SettingName, { label: string; about: string; start: SettingValue }> = {
  versioning: {
    label: 'Versioning',
    about: 'Whether an overwrite or a delete keeps the old version.',
    start: { Status: 'Enabled' },
  },
  'object-lock': {
    label: 'Object lock',
    about:
      'Object lock lets retention and legal holds protect versions from deletion. It needs versioning, and some servers only allow it on a new bucket.',
    start: { ObjectLockEnabled: 'Enabled' },
  },
  lifecycle: {
    label: 'Lifecycle',
    about:
      'Rules that delete objects or change their storage class automatically. They also apply to existing objects.',
    start: { Rules: [defaultRules.lifecycle] },
  },
  policy: {
    label: 'Policy',
    about: 'The bucket policy controls access in storage itself. Strata’s roles apply in addition.',
    start: { Version: '2012-10-17', Statement: [] },
  },
  cors: {
    label: 'CORS',
    about: 'Which websites can send requests to this bucket directly from a browser.',
    start: { CORSRules: [defaultRules.cors] },
  },
  encryption: {
    label: 'Encryption',
    about: 'The default encryption for new objects. Existing objects are not changed.',
    start: { Rules: [{ ApplyServerSideEncryptionByDefault: { SSEAlgorithm: 'AES256' } }] },
  },
  'public-access-block': {
    label: 'Public access block',
    about: 'Prevents ACLs and the bucket policy from making anything public.',
    start: {
      BlockPublicAcls: true,
      IgnorePublicAcls: true,
      BlockPublicPolicy: true,
      RestrictPublicBuckets: true,
    },
  },
  ownership: {
    label: 'Ownership',
    about: 'Who owns objects that other accounts upload, and whether ACLs are used.',
    start: { Rules: [{ ObjectOwnership: 'BucketOwnerEnforced' }] },
  },
  acl: {
    label: 'ACL',
    about: 'Who can list the bucket (read) and add objects to it (write). Each object also has its own ACL.',
    start: {},
  },
  tags: { label: 'Tags', about: 'Labels on the bucket itself, mostly for billing.', start: { TagSet: [] } },
  notifications: {
    label: 'Notifications',
    about: 'Where storage sends events when objects change.',
    start: { QueueConfigurations: [{ QueueArn: '', Events: ['s3:ObjectCreated:*'] }] },
  },
  logging: {
    label: 'Access logging',
    about: 'The bucket into which storage writes a log of requests.',
    start: { LoggingEnabled: { TargetBucket: '', TargetPrefix: 'logs/' } },
  },
  website: {
    label: 'Website',
    about: 'Serves the bucket as a static site.',
    start: { IndexDocument: { Suffix: 'index.html' } },
  },
  replication: {
    label: 'Replication',
    about: 'Storage copies new objects to another bucket automatically.',
    start: { Role: '', Rules: [{ Status: 'Enabled', Prefix: '', Destination: { Bucket: 'arn:aws:s3:::' } }] },
  },
};

export const suspensionWarning =
  'While versioning is suspended, each write or delete permanently destroys the object’s “null” version, which is the version written while versioning was off or suspended. Other versions are kept. Strata cannot restore files in place until versioning is enabled again.';

const days = (amount = 0): string => count(amount, 'day');
const when = ({ Days, Date: date }: { Days?: number; Date?: string }): string =>
  date === undefined
    ? `${days(Days)} after they were written`
    : `from ${date.slice(0, 10)} on, whatever their age`;

export function ruleSentences(rule: Rule, versioned: boolean): string[] {
  const { Prefix, Tags = [], ObjectSizeGreaterThan: over, ObjectSizeLessThan: under } = conditionsOf(rule);
  const {
    Expiration: expiry,
    NoncurrentVersionExpiration: old,
    AbortIncompleteMultipartUpload: uploads,
  } = rule;
  const scope = [
    Prefix && `whose key starts with “${visibleText(Prefix)}”`,
    ...Tags.map(({ Key, Value }) => `with the tag ${Key}=${Value}`),
    over !== undefined && `larger than ${sizeText(over)}`,
    under !== undefined && `smaller than ${sizeText(under)}`,
  ].filter(Boolean);
  const keeping = (newer?: number): string => (newer ? `, apart from the newest ${newer}` : '');
  return [
    rule.Status === 'Disabled' && 'This rule is disabled, so it has no effect.',
    scope.length > 0
      ? `This rule covers objects ${scope.join(', and ')}.`
      : 'This rule covers the whole bucket.',
    (expiry?.Days ?? expiry?.Date) &&
      `Objects ${versioned ? 'get a delete marker' : 'are permanently deleted'} ${when(expiry ?? {})}.`,
    ...(rule.Transitions ?? []).map((move) => `Objects move to ${move.StorageClass} ${when(move)}.`),
    old &&
      `Old versions are permanently deleted ${days(old.NoncurrentDays)} after they were replaced${keeping(old.NewerNoncurrentVersions)}. Rewind cannot restore them after that.`,
    ...(rule.NoncurrentVersionTransitions ?? []).map(
      (move) =>
        `Old versions move to ${move.StorageClass} ${days(move.NoncurrentDays)} after they were replaced${keeping(move.NewerNoncurrentVersions)}.`,
    ),
    expiry?.ExpiredObjectDeleteMarker && 'Orphaned delete markers are removed.',
    uploads && `Incomplete uploads are aborted after ${days(uploads.DaysAfterInitiation)}.`,
  ].filter((sentence) => typeof sentence === 'string' && sentence !== '') as string[];
}

export function statementSentence(statement: Statement): string {
  const listed = (value: unknown): string =>
    (typeof value === 'object' && value !== null ? Object.values(value).flat() : [value]).join(', ');
  const part = (name: string): string =>
    statement[name] === undefined ? `all but ${listed(statement[`Not${name}`])}` : listed(statement[name]);
  const conditions = Object.entries(statement.Condition ?? {}).flatMap(([operator, tests]) =>
    Object.entries(tests).map(([key, values]) => `${key} ${operator} ${listed(values)}`),
  );
  const who = part('Principal') === '*' ? 'everyone' : part('Principal');
  const where = part('Resource').replaceAll('arn:aws:s3:::', '');
  return `${statement.Effect === 'Allow' ? 'Allows' : 'Denies'} ${who} ${part('Action')} on ${where}${conditions.length > 0 ? `, where ${conditions.join(' and ')}` : ''}.`;
}

/**
 * Warnings for a change that is irreversible or makes the bucket public. The server checks lifecycle rules and
 * policies.
 */
export function settingWarnings(
  name: SettingName,
  before: SettingValue | undefined,
  after: SettingValue | null,
): string[] {
  const found: (string | false | undefined)[] = [];
  if (name === 'versioning')
    found.push(after?.Status === 'Suspended' && before?.Status !== 'Suspended' && suspensionWarning);
  if (name === 'object-lock' && after) {
    const { Mode, Days, Years, DefaultEventHold } = shaped(name, after).Rule?.DefaultRetention ?? {};
    found.push(
      !before && 'Object lock can never be turned off again, and versioning can then never be suspended.',
      DefaultEventHold &&
        'Each new version gets an event hold, which has no end date. Strata cannot release it.',
      Mode === 'COMPLIANCE' &&
        Boolean(Days ?? Years) &&
        `Nobody will be able to delete a new version for ${Years ? count(Years, 'year') : days(Days)}, not even the owner of the storage. Changing this setting later does not unlock those versions.`,
    );
  }
  if (name === 'acl' && after)
    found.push(shaped(name, after).Grants.some(isPublicGrant) && 'This ACL makes the bucket public.');
  if (name === 'public-access-block') {
    const lifted = Object.entries(before ?? {}).some(([field, on]) => on === true && after?.[field] !== true);
    found.push(
      lifted && 'When a block is removed, any existing public ACL or policy takes effect immediately.',
    );
  }
  return found.filter((text) => typeof text === 'string');
}
