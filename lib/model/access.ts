import { hasDotSegment } from './keys';

export const roles = ['viewer', 'editor', 'manager'] as const;
export type Role = (typeof roles)[number];

/** Each permission with the least role that has it, and the words for it in a refusal. */
const permissions = {
  'object:list': ['viewer', 'list this folder'],
  'object:read': ['viewer', 'read this object'],
  'object:write': ['editor', 'write here'],
  'object:delete': ['editor', 'delete here'],
  'object:share': ['editor', 'make links to this'],
  'version:delete': ['manager', 'delete versions for good'],
  'object:protect': ['manager', 'change retention or holds'],
  'bucket:manage': ['manager', 'change this bucket'],
  'bucket:create': ['manager', 'create buckets on this connection'],
  'governance:bypass': ['admin', 'bypass governance retention'],
  'console:manage': ['admin', 'manage this console'],
} as const satisfies Record<string, readonly [Role | 'admin', string]>;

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
  /** A token's own grants. They narrow its owner's and never add to them. */
  narrowedTo?: Grant[];
}

/** What is acted on. `path` is a key or a prefix; a missing part means the whole of the part before it. */
export interface Place {
  connection?: string;
  bucket?: string;
  path?: string;
}

function covers(grant: Grant, place: Place): boolean {
  if (grant.connection !== place.connection) return false;
  if (grant.bucket !== undefined && grant.bucket !== place.bucket) return false;
  if (grant.prefix === undefined) return true;
  // A server or proxy that folds `team-a/../b` would carry the request out of the prefix.
  return place.path !== undefined && place.path.startsWith(grant.prefix) && !hasDotSegment(place.path);
}

function everyLayer(access: Access, allows: (grant: Grant) => boolean): boolean {
  return (access.admin || access.grants.some(allows)) && (access.narrowedTo?.some(allows) ?? true);
}

/** The one decision on access: the server enforces it and the controls show it. */
export function whyForbidden(access: Access, permission: Permission, place: Place): string | undefined {
  const [least, words] = permissions[permission];
  if (least === 'admin') {
    if (access.narrowedTo) return `A scoped token cannot ${words}.`;
    return access.admin ? undefined : `Only an admin can ${words}.`;
  }
  const allowed = everyLayer(
    access,
    (grant) => roles.indexOf(grant.role) >= roles.indexOf(least) && covers(grant, place),
  );
  return allowed ? undefined : `You need the ${least} role to ${words}.`;
}
