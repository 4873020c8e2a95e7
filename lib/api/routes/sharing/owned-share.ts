import type { Finder, Found } from '@/lib/api/frame/route';
import type { Caller } from '@/lib/auth/callers';
import { whyCannotShareAll } from '@/lib/model/sharing/share-terms';
import { readShare, type ShareRecord, visitorOf } from '@/lib/sharing/shares';

export const owns = (caller: Caller, { owners }: ShareRecord): boolean =>
  caller.access.admin || owners.includes(caller.id);

const findOwnShare: Finder<Found & ShareRecord> = async (services, { params }) => {
  const record = await readShare(services, { id: params.id ?? '' });
  const { connection, bucket, path: key } = record.share;
  return { ...record, about: visitorOf(record.share), audited: { connection, bucket, key } };
};

/** Declares a route that only a share's owner or an admin may call. */
export const ownShare = {
  needs: 'sign-in',
  find: findOwnShare,
  refuses: (caller: Caller, found: Found) =>
    owns(caller, found as Found & ShareRecord) ? undefined : 'Only its owner or an admin can manage a share.',
} as const;

/** The same for a route that reveals file names, which an owner who has lost access must not see. */
export const ownShareWithAccess = {
  ...ownShare,
  refuses: (caller: Caller, found: Found) =>
    ownShare.refuses(caller, found) ?? whyCannotShareAll(caller.access, (found as Found & ShareRecord).share),
} as const;
