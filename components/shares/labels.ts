import { keyLabel, placeLabel } from '@/components/context/key-label';
import { count } from '@/lib/model/count';
import type { Share } from '@/lib/model/schemas/share';

const stateLabels = {
  open: { label: 'Open', tone: 'accent' },
  early: { label: 'Not open yet', tone: 'notice' },
  expired: { label: 'Expired', tone: 'neutral' },
  'used-up': { label: 'Used up', tone: 'neutral' },
  revoked: { label: 'Revoked', tone: 'neutral' },
  stopped: { label: 'Stopped', tone: 'danger' },
} as const satisfies Record<Share['state'], object>;

const broken = { label: 'Broken', tone: 'danger' } as const;

/** A share that is closed anyway shows why it is closed. */
export function shareStateLabel({
  state,
  missingFiles,
}: Share): (typeof stateLabels)[Share['state']] | typeof broken {
  return missingFiles > 0 && (state === 'open' || state === 'early') ? broken : stateLabels[state];
}

export function whyBroken({ kind, state, missingFiles }: Share): string | undefined {
  if (missingFiles === 0 || state === 'revoked') return undefined;
  return kind === 'file'
    ? 'The shared version of this file has been permanently deleted, so visitors cannot download it. Revoke this share and make a new one.'
    : `This share has lost ${count(missingFiles, 'file')}, because shared versions were permanently deleted. Visitors are told that it is incomplete, and can still download any other files.`;
}

export const shareName = ({ bucket, path }: Share): string => (path ? keyLabel(path) : bucket);

export const shareSubject = ({ connection, bucket, path }: Share): string =>
  placeLabel({ connection, bucket, prefix: path });

export function shareKind({ kind, versionId, at, selection }: Share): string {
  if (kind === 'request') return 'Upload request';
  if (selection) return at ? 'Selection as it was' : 'Selection';
  if (kind === 'folder') return at ? 'Folder as it was' : 'Folder';
  return versionId ? 'One version' : 'Latest version';
}

export function shareUse({ kind, downloads, maxDownloads, received, upload }: Share): string {
  const [used, limit, noun] =
    kind === 'request' ? [received.files, upload?.maxFiles, 'file'] : [downloads, maxDownloads, 'download'];
  return `${used.toLocaleString('en')}${limit ? ` of ${limit.toLocaleString('en')}` : ''} ${noun}${(limit ?? used) === 1 ? '' : 's'}`;
}
