import { useInfiniteQuery, useMutation } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { bucketsQuery } from '@/components/context/queries';
import { SelectField } from '@/components/ui/form/select-field';
import { FormDialog } from '@/components/ui/overlay/dialog';
import { bucketPage } from '@/lib/client/address';
import { api } from '@/lib/client/api';

/** Probes one of a connection's buckets, and then opens the results. */
export function ProbeDialog({ connection, onClose }: { connection: string; onClose: () => void }): ReactNode {
  const router = useRouter();
  const { data: buckets = [], error, isPending } = useInfiniteQuery(bucketsQuery(connection));
  const [chosen, setChosen] = useState<string>();
  const params = { connection, bucket: chosen ?? buckets[0]?.name ?? '' };
  const probe = useMutation({
    mutationFn: () => api('POST /connections/{connection}/buckets/{bucket}/probe', { params }),
    onSuccess: () => router.push(bucketPage(params, 'probe')),
  });
  const whyNoBucket = isPending ? 'The buckets are being listed.' : 'This connection has no buckets yet.';
  return (
    <FormDialog
      title={`Test a bucket on ${connection}`}
      description="The test writes small objects in a temporary folder, to find out which safety checks storage enforces. It removes them afterwards."
      mutation={probe}
      action="Test bucket"
      blockedBy={params.bucket ? undefined : (error?.message ?? whyNoBucket)}
      onClose={onClose}
    >
      <SelectField
        label="Bucket"
        options={buckets.map(({ name }) => ({ value: name, label: name }))}
        value={params.bucket}
        onChange={setChosen}
      />
    </FormDialog>
  );
}
