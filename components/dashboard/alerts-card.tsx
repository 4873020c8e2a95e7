import { useInfiniteQuery, useMutation, useQueryClient } from '@tanstack/react-query';
import { BellRing } from 'lucide-react';
import type { ReactNode } from 'react';
import { keyLabel } from '@/components/context/key-label';
import { Button } from '@/components/ui/button';
import { ErrorView, toastError } from '@/components/ui/error-view';
import { Card } from '@/components/ui/layout/card';
import { Item, Items } from '@/components/ui/layout/items';
import { LinkButton } from '@/components/ui/link-button';
import { Time } from '@/components/ui/time';
import { folderPath } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { visibleText } from '@/lib/model/keys';
import type { Alert } from '@/lib/model/schemas/watch';
import { alertsQuery } from './queries';

function summaryOf({ overwritten, deleted, vanished, bucket, prefix }: Alert): string {
  const parts = [
    [overwritten, 'overwritten'],
    [deleted, 'deleted'],
    [vanished, 'with a version gone for good'],
  ] as const;
  return `${parts.flatMap(([keys, label]) => (keys > 0 ? `${keys.toLocaleString('en')} ${label}` : [])).join(', ')} in ${bucket}/${visibleText(prefix)}`;
}

export function AlertsCard(): ReactNode {
  const queryClient = useQueryClient();
  const { data: alerts = [], error, refetch, hasNextPage, fetchNextPage } = useInfiniteQuery(alertsQuery);
  const dismiss = useMutation({
    mutationFn: (id: string) => api('DELETE /alerts/{id}', { params: { id } }),
    onError: toastError,
    onSettled: () => queryClient.invalidateQueries({ queryKey: alertsQuery.queryKey }),
  });
  if (error) return <ErrorView error={error} onRetry={refetch} />;
  if (alerts.length === 0) return null;
  return (
    <Card
      title="Alerts"
      action={
        hasNextPage && (
          <Button small onClick={() => void fetchNextPage()}>
            Show more
          </Button>
        )
      }
    >
      <Items label="Open alerts">
        {alerts.map((alert) => (
          <Item
            key={alert.id}
            icon={BellRing}
            title={<bdi className="text-danger">{summaryOf(alert)}</bdi>}
            note={
              <>
                Found <Time value={alert.raisedAt} />, such as{' '}
                <bdi>{alert.keys.slice(0, 3).map(keyLabel).join(', ')}</bdi>. {alert.webhookFailure}
              </>
            }
          >
            <div className="flex gap-2 max-sm:flex-col">
              <LinkButton
                href={folderPath(alert, { prefix: alert.prefix, at: alert.rewindTo })}

                small
                tone="primary"
              >
                <span>
                  Rewind<span className="max-sm:sr-only"> to just before this</span>
                </span>
              </LinkButton>
              <Button small onClick={() => dismiss.mutate(alert.id)}>
                Dismiss
              </Button>
            </div>
          </Item>
        ))}
      </Items>
    </Card>
  );
}
