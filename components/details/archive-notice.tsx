import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useOpenBucket } from '@/components/context/open-bucket';
import { objectQuery } from '@/components/context/queries';
import { Button } from '@/components/ui/button';
import { Notice } from '@/components/ui/notice';
import { onDemand } from '@/components/ui/on-demand';
import { exactTime } from '@/components/ui/time';
import type { ArchiveState, ObjectRef } from '@/lib/model/schemas/object';

const ArchiveRestoreDialog = onDemand(
  async () => (await import('./archive-restore-dialog')).ArchiveRestoreDialog,
  null,
);

export function ArchiveNotice({
  version,
  storageClass,
  thaw: { state, until },
}: {
  version: ObjectRef;
  storageClass: string;
  thaw: ArchiveState;
}): ReactNode {
  const { bucket, whyNotAllowed } = useOpenBucket();
  const [asking, setAsking] = useState(false);
  useQuery({ ...objectQuery(bucket, version), refetchInterval: state === 'thawing' && 5000 });
  const text = {
    archived: 'This version is archived. Restore it from the archive before you read or copy it.',
    thawing: 'This version is being restored from the archive, which can take hours.',
    thawed: `This version is restored from the archive${until ? ` until ${exactTime(until)}` : ''}.`,
  };
  const restoreButton = state !== 'thawing' && (
    <Button small blockedBy={whyNotAllowed('object:write', version.key)} onClick={() => setAsking(true)}>
      {state === 'thawed' ? 'Extend' : 'Restore from archive'}
    </Button>
  );
  return (
    <div role="status" className="px-4 pt-4">
      <Notice tone={state === 'thawed' ? 'neutral' : 'notice'} action={restoreButton}>
        {text[state]}
      </Notice>
      {asking && (
        <ArchiveRestoreDialog
          version={version}
          isTiered={storageClass === 'INTELLIGENT_TIERING'}
          onClose={() => setAsking(false)}
        />
      )}
    </div>
  );
}
