import { useMutation, useQueryClient } from '@tanstack/react-query';
import { BellRing } from 'lucide-react';
import type { ReactNode } from 'react';
import { keyLabel, placeLabel } from '@/components/context/key-label';
import { Button } from '@/components/ui/button';
import { toastError } from '@/components/ui/error-view';
import { Item } from '@/components/ui/layout/items';
import { LinkButton } from '@/components/ui/link-button';
import { Time } from '@/components/ui/time';
import { folderPath } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { count } from '@/lib/model/count';
import type { Alert } from '@/lib/model/schemas/watch';
import { alertsQuery } from './queries';

function summaryOf({ overwritten, deleted, vanished, unrecoverable = 0 }: Alert): string {
  const were = (files: number): string => `${count(files, 'file')} ${files === 1 ? 'was' : 'were'}`;
  const others = vanished - unrecoverable;
  return [
    unrecoverable > 0 && `${count(unrecoverable, 'file')} cannot be recovered.`,
    others > 0 && `${count(others, unrecoverable > 0 ? 'more file' : 'file')} permanently lost a version.`,
    overwritten > 0 && `${were(overwritten)} overwritten.`,
    deleted > 0 && `${were(deleted)} deleted.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function AlertItem({ alert }: { alert: Alert }): ReactNode {
  const queryClient = useQueryClient();
  const dismiss = useMutation({
    mutationFn: () => api('DELETE /alerts/{id}', { params: { id: alert.id } }),
    onError: toastError,
    onSettled: () => queryClient.invalidateQueries({ queryKey: alertsQuery.queryKey }),
  });
  return (
    <Item
      icon={BellRing}
      title={<span className="text-danger">{summaryOf(alert)}</span>}
      note={
        <>
          In <bdi className="font-medium text-secondary">{placeLabel(alert)}</bdi>, found{' '}
          <Time value={alert.raisedAt} />. This includes{' '}
          <bdi>{alert.keys.slice(0, 3).map(keyLabel).join(', ')}</bdi>. {alert.webhookFailure}
        </>
      }
    >
      <div className="flex gap-2">
        <LinkButton href={folderPath(alert, { prefix: alert.prefix, at: alert.rewindTo })} small>
          Rewind to just before this
        </LinkButton>
        <Button small pending={dismiss.isPending} onClick={() => dismiss.mutate()}>
          Dismiss
        </Button>
      </div>
    </Item>
  );
}
