import { placeLabel } from '@/components/context/key-label';
import type { Grant, Role } from '@/lib/model/access';

export const roleLabels: Record<Role, { label: string; meaning: string }> = {
  viewer: { label: 'Viewer', meaning: 'Lists, downloads and sees history. Changes nothing.' },
  editor: { label: 'Editor', meaning: 'Reads, uploads, edits, deletes, restores and makes links.' },
  manager: {
    label: 'Manager',
    meaning:
      'Does what an editor does, deletes versions for good, sets retention and holds, and sees activity. With a whole bucket, also changes or deletes it.',
  },
};

export function grantLabel(grant: Grant): string {
  return `${roleLabels[grant.role].label} on ${placeLabel(grant)}`;
}

export function grantScopeLabel({ bucket, prefix }: Grant): string {
  return prefix
    ? 'This folder and all inside it'
    : bucket
      ? 'The whole bucket'
      : 'Every bucket, also future ones';
}
