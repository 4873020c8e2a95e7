import { type ReactNode, useState } from 'react';
import type { SelectionDialogProps } from '@/components/context/folder-selection';
import { whyPermanent } from '@/components/context/labels';
import { useOpenBucket } from '@/components/context/open-bucket';
import { CheckField, ChoiceField } from '@/components/ui/form/fields';
import { TimeField } from '@/components/ui/form/time-field';
import { Notice } from '@/components/ui/notice';
import { ConflictChoice } from './conflict-choice';
import { type Destination, DestinationFields, destinationRequest } from './destination-fields';
import { PlanDialog } from './plan-dialog';

const places = [
  { value: 'here', label: 'In place' },
  { value: 'elsewhere', label: 'To another folder' },
] as const;

export function RestoreToTimeDialog(props: SelectionDialogProps): ReactNode {
  const { bucket, details, view, whyNotAllowed } = useOpenBucket();
  const { prefix } = props.selection;
  const notHere = whyPermanent(details) ?? whyNotAllowed('object:write', prefix);
  const [at, setAt] = useState(view.at);
  const [place, setPlace] = useState<'here' | 'elsewhere'>(notHere ? 'elsewhere' : 'here');
  const [keepNewer, setKeepNewer] = useState(false);
  const [destination, setDestination] = useState<Destination>({
    ...bucket,
    prefix: `restored/${prefix}`,
    onConflict: 'skip',
  });
  return (
    <PlanDialog
      {...props}
      verb="Restore"
      description="A restore only adds versions and delete markers, so it can be undone."
      blockedBy={at ? (place === 'here' ? notHere : undefined) : 'Enter a time.'}
      request={(scope) => ({
        ...scope,
        kind: 'restore',
        at: at ?? '',
        ...(place === 'here' ? { keepNewer } : destinationRequest(destination)),
      })}
    >
      <TimeField required label="As it was at" value={at} onChange={setAt} />
      <ChoiceField label="Where" options={places} value={place} onChange={setPlace} />
      {place === 'elsewhere' ? (
        <>
          <DestinationFields value={destination} onChange={setDestination} />
          <ConflictChoice
            offered={['skip', 'replace', 'keep-both']}
            value={destination.onConflict}
            onChange={(onConflict) => setDestination({ ...destination, onConflict })}
          />
        </>
      ) : notHere ? (
        <Notice tone="notice">{notHere}</Notice>
      ) : (
        <CheckField
          label="Keep newer files"
          hint="Files that did not exist at that time stay."
          checked={keepNewer}
          onChange={setKeepNewer}
        />
      )}
    </PlanDialog>
  );
}
