import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { toast } from 'sonner';
import { useMe } from '@/components/context/current-user';
import { Button } from '@/components/ui/button';
import { toastError } from '@/components/ui/error-view';
import { api } from '@/lib/client/api';
import { whyForbidden } from '@/lib/model/access';
import { count } from '@/lib/model/count';
import { connectionScanQuery } from './queries';
import { ScheduleField } from './schedule-field';

/** Scans all buckets of a connection, now or on a schedule. */
export function ConnectionScans({ connection }: { connection: string }): ReactNode {
  const params = { connection };
  const queryClient = useQueryClient();
  const blockedBy = whyForbidden(useMe().access, 'bucket:scan', params);
  const scans = useQuery({ ...connectionScanQuery(connection), enabled: !blockedBy }).data;
  const settled = {
    onError: toastError,
    onSettled: () => queryClient.invalidateQueries({ queryKey: ['scan'] }),
  };
  const scanAll = useMutation({
    mutationFn: () => api('POST /connections/{connection}/scan', { params }),
    onSuccess: ({ started, alreadyRunning }) => {
      // Small buckets can be scanned before the first poll, which then sees no progress to react to.
      void queryClient.invalidateQueries({ queryKey: ['dashboard'] });
      if (started > 0) toast.success(`Started scanning ${count(started, 'bucket')} on ${connection}`);
      else if (alreadyRunning > 0) toast.info(`Every bucket on ${connection} is already being scanned`);
      else toast.info(`${connection} has no buckets to scan`);
    },
    ...settled,
  });
  const schedule = useMutation({
    mutationFn: (everyHours: number | null) =>
      api('PUT /connections/{connection}/scan-schedule', { params, body: { everyHours } }),
    ...settled,
  });
  return (
    <div className="flex min-w-0 gap-2">
      <Button
        small
        icon={RefreshCw}
        blockedBy={blockedBy && 'You need the manager role on the whole connection to scan all its buckets.'}
        pending={scanAll.isPending}
        onClick={() => scanAll.mutate()}
      >
        Scan all
      </Button>
      {scans && <ScheduleField schedule={scans.schedule} onChange={schedule.mutate} />}
    </div>
  );
}
