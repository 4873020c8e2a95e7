import { Share2, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { whyPermanent } from '@/components/context/labels';
import { useOpenBucket } from '@/components/context/open-bucket';
import { useObjectChange } from '@/components/context/use-object-change';
import { whatDeleteKeeps } from '@/components/context/what-a-change-keeps';
import { DownloadButton } from '@/components/downloads/download-button';
import { Button } from '@/components/ui/button';
import { useNow } from '@/components/ui/use-now';
import { deleteObject } from '@/components/versions/object-changes';
import { whyUndeletable } from '@/lib/model/objects/lock';
import type { ObjectDetails } from '@/lib/model/schemas/object';
import type { ObjectDialog } from './object-dialogs';

interface ObjectActionsProps {
  object: ObjectDetails;
  /** Set when an earlier version is shown. Every action then applies only to that version. */
  versionId: string | undefined;
  onDialog: (dialog: ObjectDialog) => void;
}

export function ObjectActions({ object, versionId, onDialog }: ObjectActionsProps): ReactNode {
  const { bucket, details, whyNotAllowed } = useOpenBucket();
  const now = useNow();
  const { key } = object;
  const confirmDelete = (): void => onDialog({ kind: 'delete', object });
  const remove = useObjectChange(() => deleteObject(bucket, object, true), 'toast', confirmDelete);
  const noLink =
    whyNotAllowed('object:share', key) ??
    (object.needsCustomerKey
      ? 'A link cannot carry the customer key that this object is encrypted with.'
      : undefined);
  return (
    <>
      <DownloadButton object={{ key, versionId }}>Download</DownloadButton>
      <Button
        icon={Share2}
        blockedBy={noLink}
        onClick={() => onDialog({ kind: 'share', subject: { key, versionId } })}
      >
        Share
      </Button>
      {versionId ? (
        <Button
          icon={Trash2}
          className="ml-auto"
          blockedBy={
            whyNotAllowed('version:delete', key) ??
            whyUndeletable(object, now, !whyNotAllowed('governance:bypass', key))
          }
          onClick={() =>
            onDialog({
              kind: 'delete-version',
              objectKey: key,
              entry: { ...object, kind: 'version', versionId, latest: false },
            })
          }
        >
          <span>
            Delete<span className="@max-md:sr-only"> version</span>
          </span>
        </Button>
      ) : (
        <Button
          icon={Trash2}
          className="ml-auto"
          blockedBy={whyNotAllowed('object:delete', key)}
          pending={remove.isPending}
          onClick={() =>
            (whyPermanent(details) ?? whatDeleteKeeps(object, now)) ? confirmDelete() : remove.mutate()
          }
        >
          Delete
        </Button>
      )}
    </>
  );
}
