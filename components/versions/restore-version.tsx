import type { ReactNode } from 'react';
import { confirmationName, keyLabel } from '@/components/context/key-label';
import { whyPermanent } from '@/components/context/labels';
import { useOpenBucket } from '@/components/context/open-bucket';
import { useObjectChange } from '@/components/context/use-object-change';
import { Button } from '@/components/ui/button';
import { Confirm } from '@/components/ui/overlay/confirm';
import { sizeText } from '@/components/ui/size';
import { exactTime } from '@/components/ui/time';
import type { ObjectDetails } from '@/lib/model/schemas/object';
import { restoreVersion } from './object-changes';

interface Restore {
  objectKey: string;
  versionId: string;
  /** Null where the object is deleted. */
  current: ObjectDetails | null;
}

function useRestore(
  { objectKey: key, versionId, current }: Restore,
  failure: 'form' | 'toast',
  onIrreversible?: () => void,
): ReturnType<typeof useObjectChange> {
  const { bucket, details, go } = useOpenBucket();
  return useObjectChange(
    async () => {
      const outcome = await restoreVersion(bucket, { key, versionId }, current, !whyPermanent(details));
      go({ version: undefined }, 'replace');
      return outcome;
    },
    failure,
    onIrreversible,
  );
}

/** Restores immediately if that can be undone, and otherwise asks for confirmation. */
export function RestoreButton({
  onConfirm,
  ...restore
}: Restore & { onConfirm: (dialog: Restore & { kind: 'restore' }) => void }): ReactNode {
  const { details, whyNotAllowed } = useOpenBucket();
  const confirm = (): void => onConfirm({ kind: 'restore', ...restore });
  const change = useRestore(restore, 'toast', confirm);
  return (
    <Button
      small
      blockedBy={whyNotAllowed('object:write', restore.objectKey)}
      pending={change.isPending}
      onClick={() => (whyPermanent(details) ? confirm() : change.mutate())}
    >
      Restore
    </Button>
  );
}

export function RestoreVersionDialog({ onClose, ...restore }: Restore & { onClose: () => void }): ReactNode {
  const { bucket, details } = useOpenBucket();
  const { objectKey, current } = restore;
  const replaced = current
    ? ` This replaces the ${sizeText(current.size)} written ${exactTime(current.lastModified)}.`
    : '';
  return (
    <Confirm
      title={`Restore this version of ${keyLabel(objectKey)}?`}
      description={`${whyPermanent(details) ?? ''}${replaced}`}
      typed={confirmationName(objectKey, bucket.bucket)}
      mutation={useRestore(restore, 'form')}
      action="Restore"
      onClose={onClose}
    />
  );
}
