import type { ReactNode } from 'react';
import { confirmationName, keyLabel } from '@/components/context/key-label';
import { whyPermanent } from '@/components/context/labels';
import { closedPanel, useOpenBucket } from '@/components/context/open-bucket';
import { useObjectChange } from '@/components/context/use-object-change';
import { whatDeleteKeeps } from '@/components/context/what-a-change-keeps';
import { Confirm } from '@/components/ui/overlay/confirm';
import { sizeText } from '@/components/ui/size';
import { exactTime } from '@/components/ui/time';
import { useNow } from '@/components/ui/use-now';
import { deleteObject } from '@/components/versions/object-changes';
import type { ObjectDetails } from '@/lib/model/schemas/object';

/** Confirms a delete in a bucket where it cannot be undone, or of an object that is under a lock. */
export function DeleteObjectDialog({
  object,
  onClose,
}: {
  object: ObjectDetails;
  onClose: () => void;
}): ReactNode {
  const { bucket, details, go } = useOpenBucket();
  const [keeps, permanent] = [whatDeleteKeeps(object, useNow()), whyPermanent(details)];
  const isReversible = keeps !== undefined && !permanent;
  const remove = useObjectChange(async () => {
    const outcome = await deleteObject(bucket, object, isReversible);
    if (!isReversible) go(closedPanel, 'replace');
    return outcome;
  }, 'form');
  if (isReversible)
    return (
      <Confirm
        title={`Delete ${keyLabel(object.key)}?`}
        description={keeps}
        mutation={remove}
        action="Delete"
        onClose={onClose}
      />
    );
  const inside = object.key.endsWith('/') ? ' The files inside the folder stay.' : '';
  return (
    <Confirm
      title={`Permanently delete ${keyLabel(object.key)}?`}
      description={`${permanent ?? ''} This deletes 1 object of ${sizeText(object.size)}, written ${exactTime(object.lastModified)}.${inside}`}
      typed={confirmationName(object.key, bucket.bucket)}
      mutation={remove}
      action="Delete permanently"
      onClose={onClose}
    />
  );
}
