import { S3Error } from '@/lib/local-store/s3-error';
import type { Fields } from '@/lib/local-store/wire/request';

/** The one account that owns everything in the store. */
export const owner = { ID: 'strata', DisplayName: 'strata' };

export const permissions = ['READ', 'WRITE', 'READ_ACP', 'WRITE_ACP', 'FULL_CONTROL'] as const;
export type Permission = (typeof permissions)[number];

/** `grantee` is the owner's id or a group's URI. */
export interface Grant {
  grantee: string;
  permission: Permission;
}

const everyone = 'http://acs.amazonaws.com/groups/global/AllUsers';
const signers = 'http://acs.amazonaws.com/groups/global/AuthenticatedUsers';
const logWriters = 'http://acs.amazonaws.com/groups/s3/LogDelivery';

export const privateAcl: Grant[] = [{ grantee: owner.ID, permission: 'FULL_CONTROL' }];

const grantsTo = (grantee: string, ...list: Permission[]): Grant[] =>
  list.map((permission) => ({ grantee, permission }));
const cannedExtras = new Map([
  ['private', []],
  ['bucket-owner-read', []],
  ['bucket-owner-full-control', []],
  ['public-read', grantsTo(everyone, 'READ')],
  ['public-read-write', grantsTo(everyone, 'READ', 'WRITE')],
  ['authenticated-read', grantsTo(signers, 'READ')],
  ['log-delivery-write', grantsTo(logWriters, 'WRITE', 'READ_ACP')],
]);

const grantHeader = (permission: Permission): string =>
  `x-amz-grant-${permission.toLowerCase().replace('_', '-')}`;
export const aclHeaderNames = ['x-amz-acl', ...permissions.map(grantHeader)];

/** The ACL that the headers ask for, if they ask for one. */
export function requestedAcl(headers: Fields): Grant[] | undefined {
  const grants = permissions.flatMap((permission) =>
    (headers.get(grantHeader(permission))?.split(',') ?? []).map((entry) => {
      const [, kind = '', name = ''] = /^(\w+)="?([^"]*)"?$/.exec(entry.trim()) ?? [];
      return { grantee: knownGrantee(kind, name), permission };
    }),
  );
  const canned = headers.get('x-amz-acl');
  if (canned === undefined) return grants.length > 0 ? grants : undefined;
  if (grants.length > 0) throw new S3Error('InvalidRequest', 'Give a canned ACL or grants, not both.');
  const extras = cannedExtras.get(canned);
  if (!extras) throw new S3Error('InvalidArgument', `${canned} is not a canned ACL of the local store.`);
  return [...privateAcl, ...extras];
}

export function knownGrantee(kind: string, name: string): string {
  const known = { id: [owner.ID], uri: [everyone, signers, logWriters] };
  const lower = kind.toLowerCase();
  if ((lower === 'id' || lower === 'uri') && known[lower].includes(name)) return name;
  throw new S3Error(
    lower === 'emailaddress' ? 'UnresolvableGrantByEmailAddress' : 'InvalidArgument',
    `The grantee "${name}" is not known. The local store has the account ${owner.ID} and S3's three groups.`,
  );
}

export function isPublicAcl(acl: Grant[] = []): boolean {
  return acl.some(({ grantee }) => grantee === everyone || grantee === signers);
}

export function grantsOthers(acl: Grant[] = []): boolean {
  return acl.some(({ grantee }) => grantee !== owner.ID);
}

export function everyoneMay(acl: Grant[] | undefined, wanted: Permission): boolean {
  return !!acl?.some(
    ({ grantee, permission }) => grantee === everyone && [wanted, 'FULL_CONTROL'].includes(permission),
  );
}
