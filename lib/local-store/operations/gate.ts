import type { Bucket } from '@/lib/local-store/disk/buckets';
import type { Store } from '@/lib/local-store/disk/store';
import type { Version } from '@/lib/local-store/disk/versions';
import { aclHeaderNames, everyoneMay, owner, type Permission } from '@/lib/local-store/rules/acl';
import { type Circumstances, conditionValues, ownerArn } from '@/lib/local-store/rules/condition-keys';
import { bypassHeader } from '@/lib/local-store/rules/object-lock';
import type { Tag } from '@/lib/local-store/rules/tags';
import { S3Error } from '@/lib/local-store/s3-error';
import { isTrue, type S3Request } from '@/lib/local-store/wire/request';
import { parseQuery } from '@/lib/local-store/wire/uri';
import { evaluatePolicy } from '@/lib/model/policy/evaluate-policy';
import { statementName } from '@/lib/model/policy/parse-policy';
import { publicStatement } from '@/lib/model/policy/public-statement';
import { aclInForce } from './acl-settings';

/** What the gate needs to know of an operation. */
export interface OperationActions {
  name: string;
  /** The IAM action, and the one that applies instead when the request names a version. */
  action: `s3:${string}`;
  versionAction?: `s3:${string}`;
}

/** What an action is done to. The other fields stand in for headers, when a body carries their values. */
interface Target {
  bucketName: string;
  key: string;
  versionId?: string;
  tags?: Tag[];
  headers?: Record<string, string | undefined>;
}

/** No policy can deny these actions to the owner, so a bad policy can always be replaced. */
const ownersAlways = ['s3:GetBucketPolicy', 's3:PutBucketPolicy', 's3:DeleteBucketPolicy'];

const aclPermissions: Record<string, [of: 'bucket' | 'object', Permission] | undefined> = {
  's3:ListBucket': ['bucket', 'READ'],
  's3:ListBucketVersions': ['bucket', 'READ'],
  's3:ListBucketMultipartUploads': ['bucket', 'READ'],
  's3:PutObject': ['bucket', 'WRITE'],
  's3:GetBucketAcl': ['bucket', 'READ_ACP'],
  's3:PutBucketAcl': ['bucket', 'WRITE_ACP'],
  's3:GetObject': ['object', 'READ'],
  's3:GetObjectVersion': ['object', 'READ'],
  's3:GetObjectAcl': ['object', 'READ_ACP'],
  's3:GetObjectVersionAcl': ['object', 'READ_ACP'],
  's3:PutObjectAcl': ['object', 'WRITE_ACP'],
  's3:PutObjectVersionAcl': ['object', 'WRITE_ACP'],
};

/** A write that also sets one of these needs the right to set it. */
const writeExtras: [headers: string[], action: string][] = [
  [aclHeaderNames, 's3:PutObjectAcl'],
  [['x-amz-tagging'], 's3:PutObjectTagging'],
  [['x-amz-object-lock-mode'], 's3:PutObjectRetention'],
  [['x-amz-object-lock-legal-hold'], 's3:PutObjectLegalHold'],
];

/** Decides what one request may do. The owner may do all that no policy denies; others need a policy or an ACL. */
export class Gate {
  readonly anonymous: boolean;
  private readonly own: Target;

  constructor(
    private readonly store: Store,
    private readonly request: S3Request,
    private readonly operation: OperationActions,
    private readonly caller: Pick<Circumstances, 'address' | 'signedAt'>,
  ) {
    this.anonymous = caller.signedAt === undefined;
    this.own = {
      bucketName: request.bucketName,
      key: request.key,
      versionId: request.query.get('versionId'),
    };
  }

  /** Checks the operation's own action, on what the request addresses unless `target` says otherwise. */
  admit(target: Partial<Target> = {}): void {
    const { action, versionAction = action, name } = this.operation;
    const { headers } = this.request;
    if (this.anonymous && (name === 'ListBuckets' || name === 'CreateBucket'))
      throw new S3Error('AccessDenied', 'The request is not signed.');
    const { versionId } = { ...this.own, ...target };
    this.require(versionId === undefined ? action : versionAction, target);
    if (action !== 's3:PutObject') return;
    for (const [names, extra] of writeExtras)
      if (names.some((each) => headers.has(each))) this.require(extra);
  }

  /**
   * An early check, before the body is read. Without a policy, nothing in the body could authorise an anonymous
   * caller.
   */
  screen(): void {
    if (!this.store.buckets.settingByName(this.own.bucketName, 'policy')) this.admit();
  }

  require(action: string, target: Partial<Target> = {}): void {
    const reason = this.whyRefused(action, { ...this.own, ...target });
    if (reason) throw new S3Error('AccessDenied', reason);
  }

  allows(action: string, target: Partial<Target> = {}): boolean {
    return !this.whyRefused(action, { ...this.own, ...target });
  }

  /** Whether the request both asks to bypass governance retention and may. */
  bypassesGovernance(target: Partial<Target> = {}): boolean {
    return isTrue(this.request.headers, bypassHeader) && this.allows('s3:BypassGovernanceRetention', target);
  }

  private whyRefused(action: string, target: Target): string | undefined {
    const { store, anonymous } = this;
    const bucket = anonymous
      ? store.buckets.require(target.bucketName)
      : store.buckets.find(target.bucketName);
    if (!bucket || (!anonymous && ownersAlways.includes(action))) return undefined;
    const unsigned = `The request is not signed, and the bucket does not let everyone do ${action}.`;
    if (ownersAlways.includes(action)) return unsigned;

    const policy = store.buckets.setting(bucket, 'policy')?.policy;
    if (policy) {
      const circumstances = this.circumstances(bucket, target);
      const decision = evaluatePolicy(policy, {
        principal: anonymous ? 'anonymous' : { arn: ownerArn, canonicalId: owner.ID },
        action,
        resource: `arn:aws:s3:::${bucket.name}${target.key && `/${target.key}`}`,
        valuesOf: (key) => conditionValues(key, circumstances),
      });
      if (decision.outcome !== 'none' && decision.statement.effect === 'Deny')
        return `${statementName(decision.statement)} of the bucket policy denies ${action}.`;
      const restricts = store.buckets.setting(bucket, 'public-access-block')?.RestrictPublicBuckets;
      if (decision.outcome === 'allow' && !(restricts && publicStatement(policy)))
        return anonymous && this.hidesAbsence(action, bucket, target) ? unsigned : undefined;
    }
    return !anonymous || this.aclAllows(action, bucket, target) ? undefined : unsigned;
  }

  /** Only someone who may list a bucket learns from a read that a key is not in it. */
  private hidesAbsence(action: string, bucket: Bucket, target: Target): boolean {
    if (!action.startsWith('s3:GetObject') || this.version(bucket, target)) return false;
    return !this.allows('s3:ListBucket', { ...target, key: '' });
  }

  private aclAllows(action: string, bucket: Bucket, target: Target): boolean {
    const { store } = this;
    const [of, permission] = aclPermissions[action] ?? [];
    if (!permission) return false;
    const version = of === 'object' ? this.version(bucket, target) : undefined;
    if (of === 'object' && !version)
      return permission === 'READ' && !this.hidesAbsence(action, bucket, target);
    const acl = version ? version.details.acl : store.buckets.setting(bucket, 'acl');
    return everyoneMay(aclInForce(store, bucket, acl), permission);
  }

  private version(bucket: Bucket, { key, versionId }: Target): Version | undefined {
    const version = this.store.versions.find(bucket, key, versionId);
    return version?.marker ? undefined : version;
  }

  private circumstances(bucket: Bucket, target: Target): Circumstances {
    const headers = new Map(this.request.headers);
    for (const [name, value] of Object.entries(target.headers ?? {})) if (value) headers.set(name, value);
    const query = new Map(this.request.query);
    if (target.versionId) query.set('versionId', target.versionId);
    return {
      ...this.caller,
      headers,
      query,
      operation: this.operation.name,
      now: Date.now(),
      existingTags: () => this.version(bucket, target)?.details.tags ?? [],
      requestTags: () => target.tags ?? parseQuery(headers.get('x-amz-tagging') ?? ''),
    };
  }
}
