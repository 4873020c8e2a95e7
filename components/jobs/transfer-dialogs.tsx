import { type ReactNode, useState } from 'react';
import { useMe } from '@/components/context/current-user';
import { type SelectionDialogProps, withoutDeleted } from '@/components/context/folder-selection';
import { useOpenBucket } from '@/components/context/open-bucket';
import { useRetentionDraft } from '@/components/protection/use-retention-draft';
import { CheckField, TextField } from '@/components/ui/form/fields';
import { whyForbidden } from '@/lib/model/access';
import { nameOf, parentOf, whyBadKey } from '@/lib/model/keys';
import { type Destination, DestinationFields, destinationRequest } from './destination-fields';
import { PlanDialog } from './plan-dialog';

const historyStays = 'History stays behind: only the current versions go along.';

function TransferDialog({
  kind,
  selection,
  onClose,
}: SelectionDialogProps & { kind: 'copy' | 'move' }): ReactNode {
  const { bucket } = useOpenBucket();
  const [destination, setDestination] = useState<Destination>({
    ...bucket,
    prefix: selection.prefix,
    onConflict: 'skip',
  });
  const [retained, setRetained] = useState(false);
  const [held, setHeld] = useState(false);
  const retention = useRetentionDraft();
  const lock = { retention: retained ? retention.wanted : undefined, legalHold: held || undefined };
  const cannotLock = whyForbidden(useMe().access, 'object:protect', {
    ...destination,
    path: destination.prefix,
  });
  return (
    <PlanDialog
      blockedBy={retained ? retention.problem : undefined}
      selection={withoutDeleted(selection)}
      verb={kind === 'copy' ? 'Copy' : 'Move'}
      description={
        kind === 'copy' ? historyStays : `${historyStays} A source goes only once its copy is verified.`
      }
      request={(scope) => ({ ...scope, kind, ...destinationRequest(destination), ...lock })}
      onClose={onClose}
    >
      <DestinationFields value={destination} onChange={setDestination} />
      {kind === 'copy' && !cannotLock && (
        <>
          <CheckField label="Place a legal hold on the copies" checked={held} onChange={setHeld} />
          <CheckField label="Retain the copies" checked={retained} onChange={setRetained} />
          {retained && retention.fields}
        </>
      )}
    </PlanDialog>
  );
}

export function CopyDialog(props: SelectionDialogProps): ReactNode {
  return <TransferDialog {...props} kind="copy" />;
}

export function MoveDialog(props: SelectionDialogProps): ReactNode {
  return <TransferDialog {...props} kind="move" />;
}

/** For a selection of one row. */
export function RenameDialog(props: SelectionDialogProps): ReactNode {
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
