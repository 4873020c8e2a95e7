import { FolderPlus, History, Rewind, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { closedPanel, useOpenBucket } from '@/components/bucket/open-bucket';
import { restore } from '@/components/selection/selection-actions';
import type { BeginAction } from '@/components/selection/use-selection-action';
import { Button } from '@/components/ui/button';
import { UploadControls } from '@/components/uploads/upload-controls';
import { whyNoHistory } from '@/lib/client/bucket-words';
import type { FolderSelection } from '@/lib/client/folder-selection';
import { FolderMenu } from './folder-menu';
import { NewFolderDialog } from './new-folder-dialog';

/** Shows only its icon where the page is narrow. */
function HeaderButton({ children, ...button }: Parameters<typeof Button>[0]): ReactNode {
  return (
    <Button {...button} className="@max-lg:px-2">
      <span className="@max-lg:sr-only">{children}</span>
    </Button>
  );
}

export function FolderActions({ onAction }: { onAction: BeginAction }): ReactNode {
  const open = useOpenBucket();
  const { view, details, go, cannot } = open;
  const [makingFolder, setMakingFolder] = useState(false);
  const folder: FolderSelection = { prefix: view.prefix, rows: 'everything' };
  return (
    <>
      {view.at ? (
        <>
          <HeaderButton icon={X} onClick={() => go({ ...closedPanel, at: undefined })}>
            Back to now
          </HeaderButton>
          <HeaderButton
            tone="primary"
            icon={History}
            blockedBy={restore.whyNot(folder, open)}
            onClick={() => onAction(restore, folder)}
          >
            Restore this {view.prefix ? 'folder' : 'bucket'}
          </HeaderButton>
        </>
      ) : (
        <>
          <HeaderButton
            icon={Rewind}
            blockedBy={whyNoHistory(details)}
            onClick={() => go({ ...closedPanel, deleted: false, at: new Date().toISOString() })}
          >
            Rewind
          </HeaderButton>
          <HeaderButton
            icon={FolderPlus}
            blockedBy={cannot('object:write', view.prefix)}
            onClick={() => setMakingFolder(true)}
          >
            New folder
          </HeaderButton>
          <UploadControls />
        </>
      )}
      <FolderMenu onAction={onAction} />
      {makingFolder && <NewFolderDialog onClose={() => setMakingFolder(false)} />}
    </>
  );
}
