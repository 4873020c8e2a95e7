import { mayLeaveFolder } from './keys';
import { withoutOverlap } from './selection';

export const roles = ['viewer', 'editor', 'manager'] as const;
export type Role = (typeof roles)[number];

/** Each permission with the lowest role that has it, whether it changes storage, and its wording in a refusal. */
const permissions = {
  // Lets a user navigate down to a grant. They see the folder names that lead to it, and no others.
  'place:enter': ['viewer', 'reads', 'open this'],
  'object:list': ['viewer', 'reads', 'list this folder'],
  'object:read': ['viewer', 'reads', 'read this object'],
  'object:write': ['editor', 'changes', 'write here'],
  'object:delete': ['editor', 'changes', 'delete here'],
  'object:share': ['editor', 'reads', 'make links to this'],
  'version:delete': ['manager', 'changes', 'delete versions permanently'],
  'object:protect': ['manager', 'changes', 'change retention or holds'],
  'object:acl': ['manager', 'changes', 'change who may read this in storage'],
  'edit-lock:manage': ['manager', 'reads', 'list or release other people’s edit locks'],
  'object:audit': ['manager', 'reads', 'see who changed or downloaded files here'],
  'upload:manage': ['manager', 'reads', 'see other people’s uploads'],
  'upload:abort': ['manager', 'changes', 'abort other people’s uploads'],
  'folder:watch': ['manager', 'reads', 'watch this folder, or see its alerts'],
  'bucket:scan': ['manager', 'reads', 'scan this bucket'],
  'bucket:read-settings': ['manager', 'reads', 'see this bucket’s settings'],
  'bucket:manage': ['manager', 'changes', 'change this bucket'],
  'bucket:create': ['manager', 'changes', 'create buckets on this connection'],
  'bucket:probe': ['admin', 'changes', 'test a bucket'],
  'governance:bypass': ['admin', 'changes', 'bypass governance retention'],
  'console:manage': ['admin', 'reads', 'manage this console'],
} as const satisfies Record<string, readonly [Role | 'admin', 'reads' | 'changes', string]>;

export type Permission = keyof typeof permissions;

export interface Grant {
  role: Role;
  connection: string;
  bucket?: string;
  prefix?: string;
}

export interface Access {
  admin: boolean;
  grants: Grant[];
  /** The connections on which nobody may change anything. */
  readOnly: string[];
}

/** What is acted on. `path` is a key or a prefix; a missing part means the whole of the part before it. */
export interface Place {
  connection?: string;
  bucket?: string;
  path?: string;
}

const placeOf = ({ connection, bucket, prefix }: Grant): Place => ({ connection, bucket, path: prefix });
const atLeast = (role: Role, least: Role): boolean => roles.indexOf(role) >= roles.indexOf(least);

function covers(grant: Grant, place: Place): boolean {
  if (grant.connection !== place.connection) return false;
  if (grant.bucket === undefined) return true;
  // A server or proxy that folds `team-a/../b` would carry the request out of the prefix, or out of the bucket.
  if (grant.bucket !== place.bucket || leavesBucket(place.path ?? '')) return false;
  if (grant.prefix === undefined) return true;
  return place.path !== undefined && place.path.startsWith(grant.prefix) && !mayLeaveFolder(place.path);
}

function leavesBucket(path: string): boolean {
  let depth = 0;
  for (const segment of path.split(/[/\\]/)) {
    if (segment === '..' && --depth < 0) return true;
    if (!['', '.', '..'].includes(segment)) depth++;
  }
  return false;
}

/** The grants that lie inside a place. For someone without a grant on the place itself, they are all that it holds. */
export function grantsInside({ grants }: Access, { connection, bucket, path = '' }: Place): Grant[] {
  return grants.filter(
    (grant) =>
      grant.connection === connection &&
      (bucket === undefined || (grant.bucket === bucket && (grant.prefix ?? '').startsWith(path))),
  );
}

/** The prefixes that hold all that someone may list of a place, in order and with no overlap. */
export function listablePrefixes(access: Access, place: Required<Place>): string[] {
  if (whyForbidden(access, 'object:list', place) === undefined) return [place.path];
  return withoutOverlap({
    keys: [],
    folders: grantsInside(access, place).flatMap(({ prefix }) => prefix ?? []),
  }).folders;
}

/** The single access decision. Routes, shares and background work enforce it, and the page's controls reflect it. */
export function whyForbidden(access: Access, permission: Permission, place: Place): string | undefined {
  const [least, effect, words] = permissions[permission];
  if (!access.admin) {
    if (least === 'admin') return `Only an admin can ${words}.`;
    const held = access.grants.some((grant) => atLeast(grant.role, least) && covers(grant, place));
    const onTheWay = permission === 'place:enter' && grantsInside(access, place).length > 0;
    if (!held && !onTheWay) return `You need the ${least} role to ${words}.`;
  }
  if (effect === 'changes' && place.connection !== undefined && access.readOnly.includes(place.connection)) {
    return 'This connection is read-only.';
  }
  return undefined;
}

export function holdsGrant(access: Access, wanted: Grant): boolean {
  return (
    access.admin ||
    access.grants.some((held) => atLeast(held.role, wanted.role) && covers(held, placeOf(wanted)))
  );
}

/** A token's access: what both its own grants and its owner's allow. It is never an admin's. */
export function narrowed(owner: Access, own: Grant[]): Access {
  const overlap = (a: Grant, b: Grant): Grant[] => {
    const inner = covers(a, placeOf(b)) ? b : covers(b, placeOf(a)) ? a : undefined;
    return inner ? [{ ...inner, role: atLeast(a.role, b.role) ? b.role : a.role }] : [];
  };
  const grants = owner.admin ? own : own.flatMap((a) => owner.grants.flatMap((b) => overlap(a, b)));
  return { admin: false, grants, readOnly: owner.readOnly };
}

export function isSameGrant(a: Grant, b: Grant): boolean {
  return a.role === b.role && a.connection === b.connection && a.bucket === b.bucket && a.prefix === b.prefix;
}

export function describeGrant({ role, connection, bucket, prefix }: Grant): string {
  return `${role} on ${[connection, bucket, prefix].filter((part) => part !== undefined).join('/')}`;
}
