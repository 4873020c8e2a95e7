import type { Caller } from '@/lib/auth/callers';
import { type Permission, type Place, whyForbidden } from '@/lib/model/access';
import { Problem, refuseIf } from '@/lib/model/problem';
import type { Declaration } from './route';

export function demand(caller: Caller | undefined, permission: Permission, place: Place): void {
  if (!caller) throw new Problem('forbidden', 'Whoever made this link no longer has access.');
  refuseIf('forbidden', whyForbidden(caller.access, permission, place));
}

export function demandForKeys(
  caller: Caller | undefined,
  permission: Permission,
  place: Place,
  keys: string[],
): void {
  const outside = keys.find((key) => !key.startsWith(place.path ?? ''));
  if (outside !== undefined)
    throw new Problem('invalid', `${JSON.stringify(outside)} is not inside the prefix.`);
  for (const path of keys) demand(caller, permission, { ...place, path });
}

/** Checks what can be checked before the request is read. Gives the permission that is still due on its place. */
export function admit({ needs }: Declaration, caller: Caller | undefined): Permission | undefined {
  if (needs === 'nothing') return undefined;
  if (!caller) throw new Problem('unauthenticated', 'Sign in, or send a bearer token.');
  if (needs === 'session' && caller.kind !== 'user')
    throw new Problem('forbidden', 'A token cannot do this. Sign in instead.');
  if (needs === 'token-owner' && caller.kind === 'token')
    throw new Problem('forbidden', 'A token cannot make, list or revoke tokens.');
  if (needs === 'console:manage') demand(caller, needs, {});
  return needs === 'sign-in' || needs === 'session' || needs === 'token-owner' ? undefined : needs;
}
