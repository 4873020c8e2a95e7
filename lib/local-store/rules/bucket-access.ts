import { isUtf8 } from 'node:buffer';
import { S3Error } from '@/lib/local-store/s3-error';
import { whyUnreadable } from '@/lib/model/policy/conditions';
import { parsePolicy, type Policy, type Statement, statementName } from '@/lib/model/policy/parse-policy';
import { matchesPattern } from '@/lib/model/policy/pattern';
import { isConditionKey } from './condition-keys';

export const ownerships = ['BucketOwnerEnforced', 'BucketOwnerPreferred', 'ObjectWriter'] as const;
export const publicBlocks = [
  'BlockPublicAcls',
  'IgnorePublicAcls',
  'BlockPublicPolicy',
  'RestrictPublicBuckets',
] as const;

export type Ownership = (typeof ownerships)[number];
export type PublicAccessBlock = Partial<Record<(typeof publicBlocks)[number], boolean>>;

export interface StoredPolicy {
  /** The policy exactly as it was sent, which is how it is returned. */
  text: string;
  policy: Policy;
}

/** Accepts only a policy that the store can evaluate for every request. */
export function readBucketPolicy(bytes: Buffer, bucketName: string): StoredPolicy {
  if (bytes.length > 20 * 1024) throw new S3Error('MalformedPolicy', 'A policy has at most 20 KB.');
  if (!isUtf8(bytes)) throw new S3Error('MalformedPolicy', 'The policy is not UTF-8.');
  const text = bytes.toString();
  const parsed = parsePolicy(text);
  if ('problem' in parsed) throw new S3Error('MalformedPolicy', parsed.problem);
  for (const statement of parsed.policy.statements) {
    const reason = whyUnenforceable(statement, bucketName);
    if (reason) throw new S3Error('MalformedPolicy', `${statementName(statement)}: ${reason}`);
  }
  return { text, policy: parsed.policy };
}

function whyUnenforceable(statement: Statement, bucketName: string): string | undefined {
  const action = statement.action.values.find((name) => !/^(\*|s3:[a-z*?]+)$/i.test(name));
  if (action !== undefined) return `${action} is not an S3 action.`;
  const resource = statement.resource.values.find((arn) => {
    const named = /^arn:aws:s3:::([^/]+)/.exec(arn)?.[1] ?? '';
    return arn !== '*' && !matchesPattern(named, bucketName, { wildcards: true });
  });
  if (resource !== undefined) return `The resource ${resource} is not in this bucket.`;
  const principal = statement.principal.values.find(
    ({ kind, name }) => kind === 'AWS' && !/^(\*|\d{12}|arn:[\w-]+:(iam|sts)::[\w-]*:[^*]+)$/.test(name),
  );
  if (principal) return `The principal ${principal.name} is not *, an account id or an ARN.`;
  const key = statement.conditions.find((condition) => !isConditionKey(condition.key.toLowerCase()))?.key;
  if (key !== undefined) return `The local store does not know the condition key ${key}.`;
  return statement.conditions.map(whyUnreadable).find(Boolean);
}
