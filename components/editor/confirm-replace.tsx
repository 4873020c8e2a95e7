import type { ReactNode } from 'react';
import { keyLabel, typedName } from '@/components/context/key-label';
import { whyPermanent } from '@/components/context/labels';
import { useOpenBucket } from '@/components/context/open-bucket';
import { atOnce } from '@/components/ui/form/local-submit';
import { Confirm } from '@/components/ui/overlay/confirm';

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
