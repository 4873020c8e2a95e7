import type { ReactNode } from 'react';
import { onDemand } from '@/components/ui/on-demand';
import { DeleteVersionDialog } from '@/components/versions/delete-version-dialog';
import type { VersionDialog } from '@/components/versions/history-tab';
import { RestoreVersionDialog } from '@/components/versions/restore-version';
import type { ObjectDetails } from '@/lib/model/schemas/object';
import { DeleteObjectDialog } from './delete-object-dialog';

// Loaded separately, so that the other dialogs do not wait for the form library and the schemas.
const ShareDialog = onDemand(
  async () => (await import('@/components/shares/share-dialog')).ShareDialog,
  null,
);

/** An open dialog, with the state that the user saw when opening it. Its change is conditional on that state. */
export type ObjectDialog = VersionDialog | { kind: 'delete'; object: ObjectDetails };

export function ObjectDialogs({ dialog, onClose }: { dialog: ObjectDialog; onClose: () => void }): ReactNode {
  switch (dialog.kind) {
    case 'share':
      return <ShareDialog {...dialog} onClose={onClose} />;
    case 'delete':
      return <DeleteObjectDialog {...dialog} onClose={onClose} />;
    case 'delete-version':
      return <DeleteVersionDialog {...dialog} onClose={onClose} />;
    case 'restore':
      return <RestoreVersionDialog {...dialog} onClose={onClose} />;
  }
}
