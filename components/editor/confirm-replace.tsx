import type { ReactNode } from 'react';
import { confirmationName, keyLabel } from '@/components/context/key-label';
import { whyPermanent } from '@/components/context/labels';
import { useOpenBucket } from '@/components/context/open-bucket';
import { localSubmit } from '@/components/ui/form/local-submit';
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
      title={`Permanently replace the stored ${keyLabel(key)}?`}
      description={whyPermanent(details)}
      typed={confirmationName(key, bucket.bucket)}
      action="Replace"
      mutation={localSubmit(onReplace)}
      onClose={onClose}
    />
  );
}
