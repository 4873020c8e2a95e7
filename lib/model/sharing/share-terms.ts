import { type Access, whyForbidden } from '../access';
import { count } from '../count';
import { hasDotSegment, mayLeaveFolder, whyBadKey } from '../keys';
import { MiB } from '../objects/parts';
import { Problem } from '../problem';
import type { AdminSettings } from '../schemas/admin-settings';
import type { NewShare, Share, ShareSelection, UploadLimits } from '../schemas/share';
import { namedPaths, whyBadSelection } from './share-selection';
import { sizeInWords } from '../size-text';
import { dayMs } from '../time';

export function selectionIn({ keys, folders, except }: NewShare): ShareSelection | null {
  return (keys ?? folders ?? except) ? { keys, folders, except } : null;
}

export function whyBadShare(share: NewShare): string | undefined {
  const { key, prefix, versionId, followLatest, at, upload, maxDownloads } = share;
  const selection = selectionIn(share);
  if ((key === undefined) === (prefix === undefined)) return 'Give exactly one of key and prefix.';
  if (key === undefined ? (versionId ?? followLatest) : (at ?? upload))
    return '`versionId` and `followLatest` go with a key; `at` and `upload` go with a prefix.';
  if (versionId && followLatest) return 'Pin a version or follow the latest, not both.';
  if (upload && (at ?? maxDownloads)) return 'An upload request takes neither `at` nor `maxDownloads`.';
  if (at && Date.parse(at) > Date.now()) return '`at` lies in the future.';
  if (prefix !== undefined && hasDotSegment(prefix))
    return 'A folder with a "." or ".." segment cannot be shared.';
  if (!selection) return undefined;
  return prefix === undefined || upload
    ? '`keys`, `folders` and `except` go with a prefix, and not with an upload request.'
    : whyBadSelection(prefix, selection);
}

export function whyBadTimes(
  { expiresAt, notBefore }: Pick<NewShare, 'expiresAt' | 'notBefore'>,
  now: Date,
): string | undefined {
  if (new Date(expiresAt) <= now) return 'The link must expire in the future.';
  return notBefore && new Date(notBefore) >= new Date(expiresAt)
    ? 'The link must open before it expires.'
    : undefined;
}

/** Checks a share or a presigned link against the admin settings. A missing field is not being set. */
export function whyAdminSettingsRefuse(
  { sharing, maxShareDays, sharePasswords }: AdminSettings,
  { expiresAt, hasPassword }: { expiresAt?: string; hasPassword?: boolean },
  now: Date,
): string | undefined {
  if (!sharing) return 'An admin has turned sharing off.';
  if (sharePasswords && hasPassword === false) return 'An admin requires a password on every link.';
  if (maxShareDays !== null && expiresAt && Date.parse(expiresAt) > now.getTime() + maxShareDays * dayMs)
    return `An admin allows links to last at most ${count(maxShareDays, 'day')}.`;
  return undefined;
}

type Subject = Pick<Share, 'kind' | 'connection' | 'bucket' | 'path' | 'selection'>;

/** A selection needs the permission on each of its items, and not on the folder that holds them. */
export function whyCannotShareAll(access: Access, share: Subject): string | undefined {
  const { connection, bucket } = share;
  const whyNot = (path: string): string | undefined =>
    whyForbidden(access, 'object:share', { connection, bucket, path });
  const onFolder = whyNot(share.path);
  const named = namedPaths(share.selection ?? {});
  return onFolder && (named.length === 0 || named.some(whyNot)) ? onFolder : undefined;
}

export function whyNoShare(access: Access, share: Subject): string | undefined {
  return (
    whyCannotShareAll(access, share) ??
    (share.kind === 'request' ? whyForbidden(access, 'object:write', share) : undefined)
  );
}

/** `backed` is whether sharing is enabled and the owner still has the permission to create the share. */
export function shareState(
  share: Omit<Share, 'state'> & { revoked: boolean },
  backed: boolean,
  now: Date,
): Share['state'] {
  if (share.revoked) return 'revoked';
  if (new Date(share.expiresAt) <= now) return 'expired';
  if (!backed) return 'stopped';
  if (share.notBefore && new Date(share.notBefore) > now) return 'early';
  const full = share.received.files >= (share.upload?.maxFiles ?? Infinity);
  return full || share.downloads >= (share.maxDownloads ?? Infinity) ? 'used-up' : 'open';
}

export const downloadsLeft = ({ maxDownloads, downloads }: Share): number | null =>
  maxDownloads === null ? null : Math.max(0, maxDownloads - downloads);

/**
 * How many bytes may be sent for some copies of a file. Bytes that were on their way when a connection broke, or that a
 * player skipped, are sent twice, so there is a margin. It is always less than another copy.
 */
export function bytesAllowed(size: number, copies: number): number {
  return copies * size + Math.min(size - 1, 64 * MiB + Math.floor(size / 4));
}

/** A recipient's path inside a shared folder, as a key. A proxy may fold dot segments, and so lead out of the folder. */
export function keyInside(prefix: string, path: string): string {
  if (mayLeaveFolder(path) || (path !== '' && whyBadKey(prefix + path)))
    throw new Problem(
      'invalid',
      'This name cannot be used through a link: it is too long, or has a "." or ".." in its path.',
    );
  return prefix + path;
}

/** `held` counts the files that have arrived and those that are being uploaded. */
export function whyUploadRefused(
  { maxFileBytes = Infinity, maxFiles = Infinity, maxTotalBytes = Infinity, types }: UploadLimits,
  held: { files: number; bytes: number },
  { path, size }: { path: string; size: number },
): Problem | undefined {
  if (path.split('/').includes(''))
    return new Problem('invalid', 'Only files can be sent, each with a name.');
  if (types && !types.some((ending) => path.toLowerCase().endsWith(ending.toLowerCase())))
    return new Problem('invalid', `Only these types are accepted: ${types.join(', ')}.`);
  if (size > maxFileBytes)
    return new Problem('too-large', `A file can have at most ${sizeInWords(maxFileBytes)}.`);
  if (held.files >= maxFiles) return new Problem('too-large', 'This link takes no more files.');
  if (held.bytes + size > maxTotalBytes)
    return new Problem(
      'too-large',
      `This link has room for only ${sizeInWords(Math.max(0, maxTotalBytes - held.bytes))} more.`,
    );
  return undefined;
}
