import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { Eye } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMe } from '@/components/context/current-user';
import { Button } from '@/components/ui/button';
import { toastError } from '@/components/ui/error-view';
import { Card } from '@/components/ui/layout/card';
import { Item, Items } from '@/components/ui/layout/items';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { whyForbidden } from '@/lib/model/access';
import { visibleText } from '@/lib/model/keys';
import { scanQuery, watchesQuery } from './queries';

export function WatchesCard({ bucket, prefix }: { bucket: BucketRef; prefix: string }): ReactNode {
  const queryClient = useQueryClient();
  const watches = useQuery(watchesQuery(bucket));
  const scan = useQuery(scanQuery(bucket)).data;
  const settled = {
    onError: toastError,
    onSettled: () => queryClient.invalidateQueries({ queryKey: ['watches'] }),
  };
  const add = useMutation({
    mutationFn: () =>
      api('POST /connections/{connection}/buckets/{bucket}/watches', { params: bucket, body: { prefix } }),
    ...settled,
  });
  const remove = useMutation({
    mutationFn: (id: string) => api('DELETE /watches/{id}', { params: { id } }),
    ...settled,
  });
  const blockedBy =
    whyForbidden(useMe().access, 'folder:watch', { ...bucket, path: prefix }) ??
    (watches.data?.some((watch) => watch.prefix === prefix) ? 'This is already being watched.' : undefined);
  return (
    <Card
      title="Watches"
      action={
        <Button small icon={Eye} blockedBy={blockedBy} pending={add.isPending} onClick={() => add.mutate()}>
          Watch this {prefix ? 'folder' : 'bucket'}
        </Button>
      }
    >
      <p className="text-xs text-muted">
        Each scan raises an alert if files in a watched folder were overwritten, deleted or lost since the
        previous scan.
      </p>
      {Boolean(watches.data?.length) && scan?.schedule === null && !scan.connectionSchedule && (
        <Notice tone="notice">
          This bucket has no scan schedule, so alerts are raised only when someone starts a scan. Choose a
          schedule at the top of this page.
        </Notice>
      )}
      <Loaded query={watches}>
        {(entries) => (
          <Items label="Watched folders" empty="No folder that you manage in this bucket is being watched.">
            {entries.map((watch) => (
              <Item
                key={watch.id}
                icon={Eye}
                title={<bdi>{visibleText(watch.prefix) || 'The whole bucket'}</bdi>}
                note={`Added by ${watch.owner}`}
              >
                <Button small onClick={() => remove.mutate(watch.id)}>
                  Stop watching
                </Button>
              </Item>
            ))}
          </Items>
        )}
      </Loaded>
    </Card>
  );
}
