import type { ReactNode } from 'react';
import { closedPanel, useOpenBucket } from '@/components/bucket/open-bucket';
import { useChange } from '@/components/bucket/use-change';
import { Confirm } from '@/components/ui/confirm';
import { sizeText } from '@/components/ui/size';
import { exactTime } from '@/components/ui/time';
import { whyPermanent } from '@/lib/client/bucket-words';
import { keyLabel, typedName } from '@/lib/client/key-label';
import { deleteObject } from '@/lib/client/object-changes';
import type { ObjectDetails } from '@/lib/model/schemas/object';

/** For a bucket in which a delete cannot be taken back. */
export function DeleteObjectDialog({
  object,
  onClose,
}: {
  object: ObjectDetails;
  onClose: () => void;
}): ReactNode {
  const { bucket, details, go } = useOpenBucket();
  const remove = useChange(async () => {
    const outcome = await deleteObject(bucket, object, false);
    go(closedPanel, 'replace');
    return outcome;
  }, 'form');
  const inside = object.key.endsWith('/') ? ' Whatever is inside the folder stays.' : '';
  return (
    <Confirm
      title={`Delete ${keyLabel(object.key)} for good?`}
      description={`${whyPermanent(details) ?? ''} This deletes 1 object of ${sizeText(object.size)}, written ${exactTime(object.lastModified)}.${inside}`}
      typed={typedName(object.key, bucket.bucket)}
      mutation={remove}
      action="Delete for good"
      onClose={onClose}
    />
  );
}
