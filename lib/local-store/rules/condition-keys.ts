import type { S3Request } from '@/lib/local-store/wire/request';
import { dayMs } from '@/lib/model/time';
import { unquoteEtag } from './conditions';
import type { Tag } from './tags';

const account = '000000000000';
export const ownerArn = `arn:aws:iam::${account}:root`;

/** What a policy's conditions can ask about a request. */
export interface Circumstances extends Pick<S3Request, 'headers' | 'query'> {
  operation: string;
  address: string | undefined;
  signedAt: number | undefined;
  now: number;
  existingTags(): Tag[];
  requestTags(): Tag[];
}

type Read = (request: Circumstances) => string | string[] | number | boolean | undefined;

const header =
  (name: string): Read =>
  ({ headers }) => {
    const value = headers.get(name);
    return value && Buffer.from(value, 'latin1').toString();
  };
const ifSigned =
  (value: string): Read =>
  ({ signedAt }) =>
    signedAt === undefined ? undefined : value;
const etag =
  (name: string): Read =>
  ({ headers }) =>
    headers.has(name) ? unquoteEtag(headers.get(name) ?? '') : undefined;

/** AWS sets these only for a request that came through its network or an organisation. */
const neverPresent = [
  ...['sourcevpc', 'sourcevpce', 'vpcsourceip', 'sourcearn', 'sourceaccount', 'sourceowner', 'sourceorgid'],
  ...['principalorgid', 'principalorgpaths', 'username', 'multifactorauthpresent', 'multifactorauthage'],
]
  .map((name) => `aws:${name}`)
  .concat('s3:tlsversion');

const readers = new Map<string, Read>([
  ['aws:currenttime', ({ now }) => new Date(now).toISOString()],
  ['aws:epochtime', ({ now }) => Math.floor(now / 1000)],
  ['aws:sourceip', ({ address }) => address?.replace(/^::ffff:(?=\d+\.)|%.*/g, '')],
  ['aws:securetransport', () => false],
  ['aws:referer', header('referer')],
  ['aws:useragent', header('user-agent')],
  ['aws:principalarn', ifSigned(ownerArn)],
  ['aws:principalaccount', (request) => ifSigned(account)(request) ?? 'anonymous'],
  ['aws:userid', (request) => ifSigned(account)(request) ?? 'anonymous'],
  ['aws:principaltype', (request) => ifSigned('Account')(request) ?? 'Anonymous'],
  ['aws:principalisawsservice', ifSigned('false')],
  ['s3:resourceaccount', () => account],
  ['s3:signatureversion', ifSigned('AWS4-HMAC-SHA256')],
  ['s3:signatureage', ({ signedAt, now }) => signedAt && now - signedAt],
  [
    's3:authtype',
    (request) => {
      const rest = request.headers.has('authorization') ? 'REST-HEADER' : 'REST-QUERY-STRING';
      return ifSigned(request.operation === 'PostObject' ? 'POST' : rest)(request);
    },
  ],
  ['s3:if-match', etag('if-match')],
  ['s3:if-none-match', etag('if-none-match')],
  [
    's3:objectcreationoperation',
    ({ operation }) =>
      ['PutObject', 'PostObject', 'CopyObject', 'CompleteMultipartUpload'].includes(operation),
  ],
  ['s3:requestobjecttagkeys', (request) => request.requestTags().map(([key]) => key)],
  [
    's3:object-lock-remaining-retention-days',
    ({ headers, now }) => {
      const until = headers.get('x-amz-object-lock-retain-until-date');
      return until && Math.ceil((Date.parse(until) - now) / dayMs);
    },
  ],
  ...['mode', 'legal-hold', 'retain-until-date'].map((name): [string, Read] => [
    `s3:object-lock-${name}`,
    header(`x-amz-object-lock-${name}`),
  ]),
  ...['prefix', 'delimiter', 'max-keys', 'versionId'].map((name): [string, Read] => [
    `s3:${name.toLowerCase()}`,
    ({ query }) => query.get(name),
  ]),
  ...neverPresent.map((name): [string, Read] => [name, () => undefined]),
]);

function readerOf(key: string): Read | undefined {
  if (key.startsWith('s3:x-amz-')) return header(key.slice('s3:'.length));
  const [, which, name] = /^s3:(existing|request)objecttag\/(.+)$/.exec(key) ?? [];
  if (!name) return readers.get(key);
  return (request) =>
    (which === 'existing' ? request.existingTags() : request.requestTags())
      .filter(([tag]) => tag.toLowerCase() === name)
      .map(([, value]) => value);
}

export function isConditionKey(key: string): boolean {
  return readerOf(key) !== undefined;
}

export function conditionValues(key: string, request: Circumstances): string[] {
  return [readerOf(key)?.(request) ?? []].flat().map(String);
}
