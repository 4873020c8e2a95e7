import type { ReactNode } from 'react';
import { confirmationName, keyLabel } from '@/components/context/key-label';
import { whyPermanent } from '@/components/context/labels';
import { closedPanel, useOpenBucket } from '@/components/context/open-bucket';
import { useObjectChange } from '@/components/context/use-object-change';
import { Confirm } from '@/components/ui/overlay/confirm';
import { sizeText } from '@/components/ui/size';
import { exactTime } from '@/components/ui/time';
import { deleteObject } from '@/components/versions/object-changes';
import type { ObjectDetails } from '@/lib/model/schemas/object';

/** Confirms a delete in a bucket where it cannot be undone. */
export function DeleteObjectDialog({
  object,
  onClose,
}: {
  object: ObjectDetails;
  onClose: () => void;
}): ReactNode {
  const { bucket, details, go } = useOpenBucket();
  const remove = useObjectChange(async () => {
    const outcome = await deleteObject(bucket, object, false);
    go(closedPanel, 'replace');
    return outcome;
  }, 'form');
  const inside = object.key.endsWith('/') ? ' The files inside the folder stay.' : '';
  return (
    <Confirm
      title={`Permanently delete ${keyLabel(object.key)}?`}
      description={`${whyPermanent(details) ?? ''} This deletes 1 object of ${sizeText(object.size)}, written ${exactTime(object.lastModified)}.${inside}`}
      typed={confirmationName(object.key, bucket.bucket)}
      mutation={remove}
      action="Delete permanently"
      onClose={onClose}
    />
  );
}
