import { type ReactNode, useState } from 'react';
import { useMe } from '@/components/context/current-user';
import {
  jobScope,
  type SelectionDialogProps,
  selectionLabel,
  withoutDeleted,
} from '@/components/context/folder-selection';
import { NameField, useFolderExists } from '@/components/context/name-field';
import { useOpenBucket } from '@/components/context/open-bucket';
import { useRetentionDraft } from '@/components/protection/use-retention-draft';
import { CheckField } from '@/components/ui/form/fields';
import { FormDialog } from '@/components/ui/overlay/dialog';
import { parseFolderView } from '@/lib/client/address';
import { whyForbidden } from '@/lib/model/access';
import { nameOf, parentOf, visibleText, whyBadKey } from '@/lib/model/keys';
import type { Slip } from '@/lib/model/slips';
import { ConflictChoice, type OnConflict } from './conflict-choice';
import { asFolder, type Destination, DestinationFields, destinationRequest } from './destination-fields';
import { useInPlace } from './use-in-place';

const historyStays = 'Earlier versions stay under the old name.';
const chooseFirst = 'Choose what to do with the names that are taken.';

function TransferDialog({
  kind,
  selection: given,
  onStarted,
  onClose,
}: SelectionDialogProps & { kind: 'copy' | 'move' }): ReactNode {
  const { bucket, details } = useOpenBucket();
  const selection = withoutDeleted(given);
  const [destination, setDestination] = useState<Destination>({
    ...bucket,
    prefix: selection.prefix,
    onConflict: 'ask',
  });
  const [retained, setRetained] = useState(false);
  const [held, setHeld] = useState(false);
  const retention = useRetentionDraft();
  const lock = { retention: retained ? retention.wanted : undefined, legalHold: held || undefined };
  const cannotLock = whyForbidden(useMe().access, 'object:protect', {
    ...destination,
    path: destination.prefix,
  });
  const { mutation, taken, forgetTaken } = useInPlace(
    () => ({ ...bucket, ...jobScope(selection), kind, ...destinationRequest(destination), ...lock }),
    { onStarted },
  );
  const verb = kind === 'copy' ? 'Copy' : 'Move';
  const history = kind === 'copy' ? 'Only the current versions are copied.' : historyStays;
  return (
    <FormDialog
      title={`${verb} ${selectionLabel(selection, bucket)}`}
      description={`${details.versioning === 'unsupported' ? '' : history} A large ${kind} shows its plan before it starts.`}
      action={verb}
      mutation={mutation}
      blockedBy={
        (retained ? retention.problem : undefined) ??
        (taken.length > 0 && destination.onConflict === 'ask' ? chooseFirst : undefined)
      }
      onClose={onClose}
    >
      <DestinationFields
        value={destination}
        onChange={(changed) => (setDestination(changed), forgetTaken())}
      />
      <ConflictChoice
        offered={['ask', 'skip', 'replace', 'keep-both']}
        taken={taken}
        value={destination.onConflict}
        onChange={(onConflict) => setDestination({ ...destination, onConflict })}
      />
      {kind === 'copy' && !cannotLock && (
        <>
          <CheckField label="Place a legal hold on the copies" checked={held} onChange={setHeld} />
          <CheckField label="Set retention on the copies" checked={retained} onChange={setRetained} />
          {retained && retention.fields}
        </>
      )}
    </FormDialog>
  );
}

export function CopyDialog(props: SelectionDialogProps): ReactNode {
  return <TransferDialog {...props} kind="copy" />;
}

export function MoveDialog(props: SelectionDialogProps): ReactNode {
  return <TransferDialog {...props} kind="move" />;
}

function existingFolderSlip(folder: string, fileName: string | undefined): Slip {
  const exists = `The folder ${visibleText(folder)} already exists.`;
  return fileName === undefined
    ? { warning: `${exists} The two folders will be merged.` }
    : { warning: `${exists} The file would be placed next to it, not inside it.`, likely: folder + fileName };
}

/** For a selection of one row. */
export function RenameDialog({ selection, onStarted, onClose }: SelectionDialogProps): ReactNode {
  const { bucket, details, go } = useOpenBucket();
  const [row] = selection.rows === 'everything' ? [] : selection.rows;
  const [old, isFolder] = [row?.key ?? '', row?.kind === 'folder'];
  const [typed, setTyped] = useState({ base: parentOf(old), name: nameOf(old) });
  const [choice, setChoice] = useState<OnConflict>('ask');
  const key = isFolder ? asFolder(typed.base + typed.name) : typed.base + typed.name;
  const onConflict = choice === 'ask' ? undefined : choice;
  const followInPanel = (): void => {
    const isOpen = parseFolderView(new URLSearchParams(location.search)).key === old;
    if (isOpen && choice !== 'keep-both') go({ key, version: undefined, compare: undefined }, 'replace');
  };
  const { mutation, taken, forgetTaken } = useInPlace(
    () =>
      isFolder
        ? { ...bucket, kind: 'move', onConflict, prefix: old, to: { ...bucket, prefix: key } }
        : { ...bucket, kind: 'move', onConflict, keys: [old], to: { ...bucket, key } },
    { onStarted, onDone: followInPanel },
  );
  const fileName = isFolder ? undefined : nameOf(old);
  const meetsFolder = useFolderExists(asFolder(key)) && key !== old && typed.name !== '';
  const problem = typed.name === '' ? 'Enter a name.' : whyBadKey(key);
  return (
    <FormDialog
      title={`Rename ${selectionLabel(selection, bucket)}`}
      description={`S3 renames by copying and deleting. ${details.versioning === 'unsupported' ? '' : historyStays}`}
      action="Rename"
      mutation={mutation}
      blockedBy={
        problem ??
        (key === old ? 'Enter a different name.' : undefined) ??
        (taken.length > 0 && choice === 'ask' ? chooseFirst : undefined)
      }
      onClose={onClose}
    >
      <NameField
        label="New name"
        value={typed}
        problem={typed.name ? problem : undefined}
        fileName={fileName}
        otherSlip={meetsFolder ? existingFolderSlip(asFolder(key), fileName) : undefined}
        onChange={(changed) => (setTyped(changed), setChoice('ask'), forgetTaken())}
      />
      {taken.length > 0 && (
        <ConflictChoice
          offered={isFolder ? ['skip', 'replace', 'keep-both'] : ['replace', 'keep-both']}
          taken={taken}
          value={choice}
          onChange={setChoice}
        />
      )}
    </FormDialog>
  );
}
