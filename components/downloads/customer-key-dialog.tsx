import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { keyLabel } from '@/components/context/key-label';
import { useOpenBucket } from '@/components/context/open-bucket';
import { TextField } from '@/components/ui/form/fields';
import { FormDialog } from '@/components/ui/overlay/dialog';
import { api } from '@/lib/client/api';
import { customerKeyHeader, whyBadCustomerKey } from '@/lib/model/objects/customer-key';
import type { ObjectRef } from '@/lib/model/schemas/object';
import { downloadUrl, startDownload } from './start-download';

export function CustomerKeyDialog({
  object,
  onClose,
}: {
  object: ObjectRef;
  onClose: () => void;
}): ReactNode {
  const { bucket } = useOpenBucket();
  const [typed, setTyped] = useState('');
  const customerKey = typed.trim();
  const download = useMutation({
    mutationFn: async () => {
      const { unlock } = await api('POST /connections/{connection}/buckets/{bucket}/unlock', {
        params: bucket,
        body: object,
        headers: { [customerKeyHeader]: customerKey },
      });
      startDownload(downloadUrl(bucket, object, unlock));
    },
    // The mutation's closure holds the customer key, so it must leave the cache when the dialog closes.
    gcTime: 0,
  });
  return (
    <FormDialog
      title={`Download ${keyLabel(object.key)}`}
      description="This object is encrypted with a customer key. Strata passes the key to storage for this download, and does not keep it."
      action="Download"
      mutation={download}
      blockedBy={whyBadCustomerKey(customerKey)}
      onClose={onClose}
    >
      <TextField
        label="Customer key"
        type="password"
        hint="44 characters of base64."
        problem={customerKey ? whyBadCustomerKey(customerKey) : undefined}
        value={typed}
        onChange={setTyped}
      />
    </FormDialog>
  );
}
