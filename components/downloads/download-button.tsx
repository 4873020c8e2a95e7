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

const UnlockDialog = onDemand(async () => (await import('./customer-key-dialog')).UnlockDialog, null);

type Look = Pick<ComponentProps<typeof Button>, 'tone' | 'small' | 'label' | 'className' | 'children'>;

/** Looks at the object first, since a browser cannot say why a download failed, nor ask for a customer key. */
export function DownloadButton({ object, ...look }: { object: ObjectRef } & Look): ReactNode {
  const { bucket, cannot } = useOpenBucket();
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
        {...look}
        icon={Download}
        download={url}
        blockedBy={cannot('object:read', object.key)}
        pending={check.isPending}
        onDownload={() => check.mutate()}
      />
      {check.data && <UnlockDialog object={object} onClose={check.reset} />}
    </>
  );
}
