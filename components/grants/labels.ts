import { placeLabel } from '@/components/context/key-label';
import type { Grant, Role } from '@/lib/model/access';

export const roleLabels: Record<Role, { label: string; meaning: string }> = {
  viewer: {
    label: 'Viewer',
    meaning: 'Can list and download files and see their history, but cannot change anything.',
  },
  editor: { label: 'Editor', meaning: 'Can read, upload, edit, delete, restore and share files.' },
  manager: {
    label: 'Manager',
    meaning:
      'Can do what an editor can, permanently delete versions, set retention and legal holds, and see activity. A manager of a whole bucket can also change its settings or delete it.',
  },
};

export function grantLabel(grant: Grant): string {
  return `${roleLabels[grant.role].label} on ${placeLabel(grant)}`;
}

export function grantScopeLabel({ bucket, prefix }: Grant): string {
  return prefix
    ? 'This folder and everything in it'
    : bucket
      ? 'The whole bucket'
      : 'All buckets, including future ones';
}
