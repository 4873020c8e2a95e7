import { useInfiniteQuery, useMutation } from '@tanstack/react-query';
import { PencilLine } from 'lucide-react';
import type { ReactNode } from 'react';
import { useOpenBucket } from '@/components/context/open-bucket';
import { Button } from '@/components/ui/button';
import { toastError } from '@/components/ui/error-view';
import { Item, Items } from '@/components/ui/layout/items';
import { Loaded } from '@/components/ui/loaded';
import { Dialog } from '@/components/ui/overlay/dialog';
import { Time } from '@/components/ui/time';
import { api } from '@/lib/client/api';
import { visibleText } from '@/lib/model/keys';
import { editLocksQuery } from './queries';

export function EditLocksDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { bucket, view } = useOpenBucket();
  const locks = useInfiniteQuery(editLocksQuery(bucket, view.prefix));
  const release = useMutation({
    mutationFn: (id: string) => api('DELETE /edit-locks/{id}', { params: { id } }),
    onError: toastError,
    onSettled: () => locks.refetch(),
  });
  return (
    <Dialog
      title="Files being edited"
      description="An edit lock only warns others, and expires by itself. If you release one, its owner keeps their draft."
      onClose={onClose}
    >
      <Loaded query={locks}>
        {(entries) => (
          <Items label="Edit locks" empty="Nobody is editing anything here.">
            {entries.map(({ id, key, holder, since }) => (
              <Item
                key={id}
                icon={PencilLine}
                title={<bdi>{visibleText(key)}</bdi>}
                note={
                  <>
                    {visibleText(holder)}, began <Time value={since} />
                  </>
                }
              >
                <Button
                  small
                  pending={release.isPending && release.variables === id}
                  onClick={() => release.mutate(id)}
                >
                  Release
                </Button>
              </Item>
            ))}
          </Items>
        )}
      </Loaded>
      {locks.hasNextPage && <Button onClick={() => void locks.fetchNextPage()}>Show more</Button>}
    </Dialog>
  );
}
