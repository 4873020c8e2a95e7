import { visibleText } from '@/lib/model/keys';
import type { Share } from '@/lib/model/schemas/share';

export const shareStateWords = {
  open: { label: 'Open', tone: 'accent' },
  early: { label: 'Not open yet', tone: 'notice' },
  expired: { label: 'Expired', tone: 'neutral' },
  'used-up': { label: 'Used up', tone: 'neutral' },
  revoked: { label: 'Revoked', tone: 'neutral' },
  stopped: { label: 'Stopped', tone: 'danger' },
} as const satisfies Record<Share['state'], object>;

export const shareSubject = ({ bucket, path }: Share): string => `${bucket}/${visibleText(path)}`;

export function shareKind({ kind, versionId, at }: Share): string {
  if (kind === 'request') return 'Upload request';
  if (kind === 'folder') return at ? 'Folder as it was' : 'Folder';
  return versionId ? 'One version' : 'Latest version';
}

export function shareUse({ kind, downloads, maxDownloads, received, upload }: Share): string {
  const [used, most, noun] =
    kind === 'request' ? [received.files, upload?.maxFiles, 'file'] : [downloads, maxDownloads, 'download'];
  return `${used.toLocaleString('en')}${most ? ` of ${most.toLocaleString('en')}` : ''} ${noun}${(most ?? used) === 1 ? '' : 's'}`;
}
