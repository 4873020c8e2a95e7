import { CircleDashed, Ellipsis } from 'lucide-react';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { useOpenBucket } from '@/components/bucket/open-bucket';
import { ActionItems } from '@/components/selection/action-items';
import { actionsFor } from '@/components/selection/selection-actions';
import type { BeginAction } from '@/components/selection/use-selection-action';
import { Button } from '@/components/ui/button';
import { Menu, MenuItem, MenuSeparator } from '@/components/ui/menu';
import type { FolderSelection } from '@/lib/client/folder-selection';
import { incompleteUploadsPath } from '@/lib/client/incomplete-uploads-path';

export function FolderMenu({ onAction }: { onAction: BeginAction }): ReactNode {
  const open = useOpenBucket();
  const router = useRouter();
  const { prefix } = open.view;
  const folder: FolderSelection = { prefix, rows: 'everything' };
  return (
    <Menu trigger={<Button icon={Ellipsis} label="Folder actions" />}>
      <ActionItems actions={actionsFor(open).folder} selection={folder} onAction={onAction} />
      <MenuSeparator />
      <MenuItem
        icon={CircleDashed}
        blockedBy={open.cannot('upload:manage', prefix)}
        onSelect={() => router.push(incompleteUploadsPath(open.bucket, prefix))}
      >
        Incomplete uploads
      </MenuItem>
    </Menu>
  );
}
