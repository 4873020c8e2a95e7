import { useMutation, useQueryClient } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { toast } from 'sonner';
import { bucketQuery, bucketsQuery, contentsKey } from '@/components/context/queries';
import { Confirm } from '@/components/ui/overlay/confirm';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';

export function DeleteBucketDialog({
  bucket,
  onClose,
}: {
  bucket: BucketRef;
  onClose: () => void;
}): ReactNode {
  const queryClient = useQueryClient();
  const remove = useMutation({
    mutationFn: () => api('DELETE /connections/{connection}/buckets/{bucket}', { params: bucket }),
    onSuccess: () => {
      toast.success(`Deleted the bucket ${bucket.bucket}`);
      // A new bucket with the same name must not get this bucket's cached data.
      queryClient.removeQueries({ queryKey: bucketQuery(bucket).queryKey });
      queryClient.removeQueries({ queryKey: contentsKey(bucket) });
      return queryClient.invalidateQueries({ queryKey: bucketsQuery(bucket.connection).queryKey });
    },
  });
  return (
    <Confirm
      title={`Delete ${bucket.bucket}?`}
      description="Its settings go for good, and anyone may take its name. Only an empty bucket can be deleted: no objects, old versions or delete markers. To empty it, open it and choose Purge in its menu."
      typed={bucket.bucket}
      mutation={remove}
      action="Delete bucket"
      onClose={onClose}
    />
  );
}
