import { useMutation, useQueryClient } from '@tanstack/react-query';
import { Ellipsis, FileDown, Pause, Play, RotateCw, Undo2, X } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { startDownload } from '@/components/downloads/start-download';
import { Button } from '@/components/ui/button';
import { toastError } from '@/components/ui/error-view';
import { Confirm } from '@/components/ui/overlay/confirm';
import { Menu, MenuItem } from '@/components/ui/overlay/menu';
import { sizeText } from '@/components/ui/size';
import { api, apiUrl } from '@/lib/client/api';
import { count } from '@/lib/model/count';
import { isTask, whyNoUndo } from '@/lib/model/job-scope';
import type { Job } from '@/lib/model/schemas/job';
import { jobActionLabels, jobSubject, jobTitle } from './labels';
import { ManifestDialog } from './manifest-dialog';
import { jobPath } from './queries';
import { startWhenPlanned } from './start-when-planned';

export function JobControls({ job }: { job: Job }): ReactNode {
  const queryClient = useQueryClient();
  const router = useRouter();
  const [confirming, setConfirming] = useState(false);
  const [showingManifest, setShowingManifest] = useState(false);
  const { state, counts, totals, irreversible, request } = job;
  const params = { id: job.id };
  const onSettled = (): Promise<void> => queryClient.invalidateQueries({ queryKey: ['jobs'] });
  const control = useMutation({
    mutationFn: (verb: 'start' | 'pause' | 'cancel' | 'retry') =>
      verb === 'start'
        ? api('POST /jobs/{id}/start', { params, body: {} })
        : api(`POST /jobs/{id}/${verb}`, { params }),
    onError: toastError,
    onSettled,
  });
  const confirmed = useMutation({
    mutationFn: () => api('POST /jobs/{id}/start', { params, body: { confirm: job.bucket } }),
    onSettled,
  });
  const undo = useMutation({
    mutationFn: async () => {
      const undoing = await api('POST /jobs/{id}/undo', { params });
      router.push(jobPath(undoing));
      await startWhenPlanned(undoing);
    },
    onError: toastError,
    onSettled,
  });
  const controlProps = (
    verb: NonNullable<typeof control.variables>,
  ): { pending: boolean; onClick: () => void } => ({
    pending: control.isPending && control.variables === verb,
    onClick: () => control.mutate(verb),
  });

  if (isTask(job))
    return (
      state === 'planning' && (
        <Button icon={X} {...controlProps('cancel')}>
          Cancel
        </Button>
      )
    );
  const deletesBucket = request.kind === 'purge' && request.deleteBucket;
  const ended = state === 'done' || state === 'cancelled';
  const hasManifest = ['restore', 'copy'].includes(job.kind) && (state === 'planned' || state === 'paused');
  const consequences = totals.map(
    ({ action, count: rows, bytes }) =>
      `${jobActionLabels[action].label}: ${count(rows, 'row')}, ${sizeText(bytes)}.`,
  );
  return (
    <>
      {!ended && state !== 'failed' && (
        <Button icon={X} {...controlProps('cancel')}>
          {state === 'running' || state === 'paused' ? 'Cancel' : 'Discard'}
        </Button>
      )}
      {(state === 'planning' || state === 'planned') && (
        <Button
          tone={irreversible ? 'danger' : 'primary'}
          icon={Play}
          blockedBy={
            state === 'planning'
              ? 'The plan is still being made.'
              : totals.length === 0 && !deletesBucket
                ? 'There is nothing to do.'
                : undefined
          }
          {...(irreversible ? { onClick: () => setConfirming(true) } : controlProps('start'))}
        >
          Start
        </Button>
      )}
      {state === 'running' && (
        <Button icon={Pause} {...controlProps('pause')}>
          Pause
        </Button>
      )}
      {state === 'paused' && (
        <Button
          tone="primary"
          icon={Play}
          blockedBy={job.stopping ? 'The last rows are still running.' : undefined}
          {...controlProps('start')}
        >
          Resume
        </Button>
      )}
      {state === 'done' && counts.failed > 0 && (
        <Button
          icon={RotateCw}
          blockedBy={job.undone ? 'This job has been undone.' : undefined}
          {...controlProps('retry')}
        >
          Retry failed
        </Button>
      )}
      {ended && job.startedAt && (
        <Button
          icon={Undo2}
          blockedBy={whyNoUndo(job)}
          pending={undo.isPending}
          onClick={() => undo.mutate()}
        >
          {job.undone === 'partly' ? 'Undo the rest' : job.undoOf ? 'Undo this undo' : 'Undo'}
        </Button>
      )}
      <Menu trigger={<Button icon={Ellipsis} label="Exports" />}>
        <MenuItem icon={FileDown} onSelect={() => startDownload(apiUrl('GET /jobs/{id}/report', { params }))}>
          Report as CSV
        </MenuItem>
        <MenuItem
          icon={FileDown}
          blockedBy={
            hasManifest ? undefined : 'Only a restore or a copy that has not run yet has a manifest.'
          }
          onSelect={() => setShowingManifest(true)}
        >
          Manifest for S3 Batch Operations
        </MenuItem>
      </Menu>
      {showingManifest && <ManifestDialog id={job.id} onClose={() => setShowingManifest(false)} />}
      {confirming && (
        <Confirm
          title={`${jobTitle(job)}: this cannot be undone`}
          description={[
            `This job changes ${jobSubject(job)}.`,
            ...consequences,
            deletesBucket ? 'Then the bucket itself is deleted.' : '',
            irreversible,
            job.breaksShares && job.shares.length > 0
              ? `This breaks ${count(job.shares.length, 'active share')}.`
              : '',
          ].join(' ')}
          typed={job.bucket}
          action="Start"
          mutation={confirmed}
          onClose={() => setConfirming(false)}
        />
      )}
    </>
  );
}
