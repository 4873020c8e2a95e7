import type { ReactNode } from 'react';
import { useOpenBucket } from '@/components/bucket/open-bucket';
import { atOnce } from '@/components/ui/at-once';
import { Confirm } from '@/components/ui/confirm';
import { whyPermanent } from '@/lib/client/bucket-words';
import { keyLabel, typedName } from '@/lib/client/key-label';

interface ConfirmReplaceProps {
  objectKey: string;
  onReplace: () => void;
  onClose: () => void;
}

export function ConfirmReplace({ objectKey: key, onReplace, onClose }: ConfirmReplaceProps): ReactNode {
  const { bucket, details } = useOpenBucket();
  return (
    <Confirm
      title={`Replace the stored ${keyLabel(key)} for good?`}
      description={whyPermanent(details)}
      typed={typedName(key, bucket.bucket)}
      action="Replace"
      mutation={atOnce(onReplace)}
      onClose={onClose}
    />
  );
}
