import { useMutation, useQueryClient } from '@tanstack/react-query';
import { Trash2 } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { toast } from 'sonner';
import { useMe } from '@/components/context/current-user';
import { forgetBucket } from '@/components/context/forget-bucket';
import { placeLabel } from '@/components/context/key-label';
import { usePlan } from '@/components/jobs/use-plan';
import { Button } from '@/components/ui/button';
import { Item, Items } from '@/components/ui/layout/items';
import { Confirm } from '@/components/ui/overlay/confirm';
import { FormDialog } from '@/components/ui/overlay/dialog';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { whyForbidden } from '@/lib/model/access';
import { isProblem } from '@/lib/model/problem';

/** A failed listing counts as empty here, because the server checks again before it deletes the bucket. */
async function hasObjects(params: BucketRef): Promise<boolean> {
  const list = (deleted?: 'true'): Promise<boolean> =>
    api('GET /connections/{connection}/buckets/{bucket}/objects', {
      params,
      query: { deleted, limit: 1 },
    }).then(
      ({ entries }) => entries.length > 0,
      () => false,
    );
  return (await list()) || list('true');
}

function DeleteDialog({
  bucket,
  wasFull,
  onClose,
}: {
  bucket: BucketRef;
  wasFull: boolean;
  onClose: () => void;
}): ReactNode {
  const queryClient = useQueryClient();
  const router = useRouter();
  const name = placeLabel(bucket);
  const remove = useMutation({
    mutationFn: () => api('DELETE /connections/{connection}/buckets/{bucket}', { params: bucket }),
    onSuccess: () => {
      toast.success(`Deleted the bucket ${name}`);
      router.push('/');
      forgetBucket(queryClient, bucket);
    },
  });
  const empty = usePlan(() => ({
    ...bucket,
    kind: 'purge',
    what: 'all',
    wholeBucket: true,
    deleteBucket: true,
  }));
  return wasFull || isProblem(remove.error, 'conflict') ? (
    <FormDialog
      title={`Empty and delete ${name}?`}
      description="This bucket is not empty. Strata can permanently delete all its files, old versions and incomplete uploads, and then the bucket. You first see a plan with the exact numbers, and nothing is deleted until you confirm it."
      mutation={empty}
      action="Review the plan"
      onClose={onClose}
    />
  ) : (
    <Confirm
      title={`Delete ${name}?`}
      description="The bucket and its settings are deleted permanently, and anyone can then create a bucket with the same name."
      typed={bucket.bucket}
      mutation={remove}
      action="Delete bucket"
      onClose={onClose}
    />
  );
}

export function DeleteBucket({ bucket }: { bucket: BucketRef }): ReactNode {
  const [opened, setOpened] = useState<{ wasFull: boolean }>();
  const check = useMutation({
    mutationFn: () => hasObjects(bucket),
    onSuccess: (wasFull) => setOpened({ wasFull }),
  });
  return (
    <div className="max-w-3xl overflow-y-auto p-4">
      <Items label="Delete bucket">
        {[
          <Item
            key="delete"
            icon={Trash2}
            title={placeLabel(bucket)}
            note="Its shares, favourites, watches and usage history are removed too."
          >
            <Button
              small
              tone="danger"
              blockedBy={whyForbidden(useMe().access, 'bucket:manage', bucket)}
              pending={check.isPending}
              onClick={() => check.mutate()}
            >
              Delete this bucket
            </Button>
          </Item>,
        ]}
      </Items>
      {opened && <DeleteDialog bucket={bucket} {...opened} onClose={() => setOpened(undefined)} />}
    </div>
  );
}
