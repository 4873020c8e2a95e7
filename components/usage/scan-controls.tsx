import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { RefreshCw } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useMe } from '@/components/context/current-user';
import { jobQuery } from '@/components/jobs/queries';
import { Button } from '@/components/ui/button';
import { ErrorView, toastError } from '@/components/ui/error-view';
import { Toolbar } from '@/components/ui/layout/toolbar';
import { Notice } from '@/components/ui/notice';
import { Time } from '@/components/ui/time';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { whyForbidden } from '@/lib/model/access';
import { count } from '@/lib/model/count';
import type { Usage } from '@/lib/model/schemas/usage';
import { scanQuery, usageQuery } from './queries';
import { ScheduleField } from './schedule-field';

function costOf(usage: Usage | undefined): string {
  if (!usage) return 'A scan costs one request for each 1,000 versions, and one for each incomplete upload.';
  const { current, noncurrent, markers, incompleteUploads } = usage;
  const settings = 6;
  return `A scan costs about ${count(Math.ceil((current.count + noncurrent.count + markers.count + 1) / 1000) + incompleteUploads.count + settings, 'request')}.`;
}

/** The age of the index, the cost of a scan, and the controls that start or schedule one. */
export function ScanControls({ bucket }: { bucket: BucketRef }): ReactNode {
  const queryClient = useQueryClient();
  const blockedBy = whyForbidden(useMe().access, 'bucket:scan', bucket);
  const { scannedAt, running, schedule, connectionSchedule } = useQuery(scanQuery(bucket)).data ?? {};
  const whole = useQuery({
    ...usageQuery(bucket, '', scannedAt ?? ''),
    enabled: Boolean(scannedAt) && !blockedBy,
  }).data;
  const [started, setStarted] = useState<string>();
  const failure = useQuery({ ...jobQuery(started ?? ''), enabled: started !== undefined }).data?.error;
  const settled = {
    onError: toastError,
    onSettled: () => queryClient.invalidateQueries({ queryKey: ['scan'] }),
  };
  const scan = useMutation({
    mutationFn: () => api('POST /connections/{connection}/buckets/{bucket}/scan', { params: bucket }),
    onSuccess: ({ id }) => setStarted(id),
    ...settled,
  });
  const cancel = useMutation({
    mutationFn: (id: string) => api('POST /jobs/{id}/cancel', { params: { id } }),
    ...settled,
  });
  const plan = useMutation({
    mutationFn: (everyHours: number | null) =>
      api('PUT /connections/{connection}/buckets/{bucket}/scan-schedule', {
        params: bucket,
        body: { everyHours },
      }),
    ...settled,
  });
  return (
    <>
      <Toolbar>
        <p role="status" className="mr-auto text-[13px] text-secondary">
          {scannedAt && (
            <>
              Scanned <Time value={scannedAt} />. Later changes made in Strata are included.{' '}
            </>
          )}
          {running ? `Scanning: ${count(running.entries, 'version')} so far.` : !blockedBy && costOf(whole)}
        </p>
        {!blockedBy && schedule !== undefined && (
          <ScheduleField schedule={schedule} inherited={connectionSchedule} onChange={plan.mutate} />
        )}
        {running ? (
          <Button small pending={cancel.isPending} onClick={() => cancel.mutate(running.id)}>
            Stop the scan
          </Button>
        ) : (
          <Button
            small
            tone={scannedAt ? 'plain' : 'primary'}
            icon={RefreshCw}
            blockedBy={blockedBy}
            pending={scan.isPending}
            onClick={() => scan.mutate()}
          >
            Scan now
          </Button>
        )}
      </Toolbar>
      {(failure ?? schedule?.stopped) && (
        <div className="px-4 pt-4">
          {failure ? (
            <ErrorView error={new Error(failure)} />
          ) : (
            <Notice tone="notice">
              The schedule has stopped, because the person who set it can no longer scan this bucket. Choose a
              schedule again.
            </Notice>
          )}
        </div>
      )}
    </>
  );
}
