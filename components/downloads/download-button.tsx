import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { useOpenBucket } from '@/components/context/open-bucket';
import { Button } from '@/components/ui/button';
import { toastError } from '@/components/ui/error-view';
import { onDemand } from '@/components/ui/on-demand';
import { api } from '@/lib/client/api';
import type { ObjectRef } from '@/lib/model/schemas/object';
import { downloadUrl, startDownload } from './start-download';

const CustomerKeyDialog = onDemand(
  async () => (await import('./customer-key-dialog')).CustomerKeyDialog,
  null,
);

type StyleProps = Pick<ComponentProps<typeof Button>, 'tone' | 'small' | 'label' | 'className' | 'children'>;

/** Reads the object's details first, because a browser cannot explain a failed download or ask for a customer key. */
export function DownloadButton({ object, ...style }: { object: ObjectRef } & StyleProps): ReactNode {
  const { bucket, whyNotAllowed } = useOpenBucket();
  const url = downloadUrl(bucket, object);
  const check = useMutation({
    mutationFn: async () => {
      const { needsCustomerKey } = await api('GET /connections/{connection}/buckets/{bucket}/object', {
        params: bucket,
        query: object,
      });
      if (!needsCustomerKey) startDownload(url);
      return needsCustomerKey;
    },
    onError: toastError,
  });
  return (
    <>
      <Button
        {...style}
        icon={Download}
        download={url}
        blockedBy={whyNotAllowed('object:read', object.key)}
        pending={check.isPending}
        onDownload={() => check.mutate()}
      />
      {check.data && <CustomerKeyDialog object={object} onClose={check.reset} />}
    </>
  );
}
