import { type ReactNode, useState } from 'react';
import { useOpenBucket } from '@/components/bucket/open-bucket';
import { TextField } from '@/components/ui/fields';
import { withoutDeleted } from '@/lib/client/folder-selection';
import { nameOf, parentOf, whyBadKey } from '@/lib/model/keys';
import { type Destination, DestinationFields, destinationRequest } from './destination-fields';
import { type JobDialogProps, PlanDialog } from './plan-dialog';

const historyStays = 'History stays behind: only the current versions go along.';

function TransferDialog({ kind, selection, onClose }: JobDialogProps & { kind: 'copy' | 'move' }): ReactNode {
  const { bucket } = useOpenBucket();
  const [destination, setDestination] = useState<Destination>({
    ...bucket,
    prefix: selection.prefix,
    onConflict: 'skip',
  });
  return (
    <PlanDialog
      selection={withoutDeleted(selection)}
      verb={kind === 'copy' ? 'Copy' : 'Move'}
      description={
        kind === 'copy' ? historyStays : `${historyStays} A source goes only once its copy is verified.`
      }
      request={(scope) => ({ ...scope, kind, ...destinationRequest(destination) })}
      onClose={onClose}
    >
      <DestinationFields value={destination} onChange={setDestination} />
    </PlanDialog>
  );
}

export function CopyDialog(props: JobDialogProps): ReactNode {
  return <TransferDialog {...props} kind="copy" />;
}

export function MoveDialog(props: JobDialogProps): ReactNode {
  return <TransferDialog {...props} kind="move" />;
}

/** For a selection of one row. */
export function RenameDialog(props: JobDialogProps): ReactNode {
  const { bucket } = useOpenBucket();
  const [row] = props.selection.rows === 'everything' ? [] : props.selection.rows;
  const old = row?.key ?? '';
  const [name, setName] = useState(nameOf(old));
  const key = parentOf(old) + name;
  const problem = name === '' ? 'Give a name.' : whyBadKey(key);
  return (
    <PlanDialog
      {...props}
      verb="Rename"
      description={`S3 renames by copying and deleting. ${historyStays}`}
      blockedBy={problem ?? (name === nameOf(old) ? 'Give another name.' : undefined)}
      request={() =>
        row?.kind === 'folder'
          ? {
              ...bucket,
              kind: 'move',
              prefix: old,
              to: { ...bucket, prefix: key.endsWith('/') ? key : `${key}/` },
            }
          : { ...bucket, kind: 'move', keys: [old], to: { ...bucket, key } }
      }
    >
      <TextField
        label="New name"
        autoFocus
        value={name}
        problem={name ? problem : undefined}
        onChange={setName}
      />
    </PlanDialog>
  );
}
