import clsx from 'clsx';
import { CircleAlert, Pause, Play, RotateCw, TriangleAlert, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { keyLabel } from '@/components/context/key-label';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { ErrorText } from '@/components/ui/error-view';
import { Popover } from '@/components/ui/overlay/popover';
import { Progress } from '@/components/ui/progress';
import { activeStates, type Upload } from '@/lib/client/upload/upload';
import type { UploadQueue } from '@/lib/client/upload/upload-queue';
import { uploadStateLabels } from './labels';

export function UploadStatus({ upload }: { upload: Upload }): ReactNode {
  const { key, size, state, sent, error, warning, retryReason } = upload;
  const { label, tone } = uploadStateLabels[state];
  const note = error?.message ?? retryReason ?? warning;
  if (note === undefined) {
    const percent = `${Math.floor((100 * sent) / (size || 1))}%`;
    if (state !== 'sending')
      return (
        <Badge tone={tone}>
          {upload.session && (state === 'paused' || state === 'interrupted')
            ? `${label} at ${percent}`
            : label}
        </Badge>
      );
    return (
      <>
        <Progress label={keyLabel(key)} done={sent} total={size} />
        <span className="w-10 shrink-0 text-right text-xs text-muted">{percent}</span>
      </>
    );
  }
  const trigger = (
    <button
      type="button"
      className={clsx(
        'flex h-7 min-w-0 items-center gap-1.5 rounded-sm text-[13px] hover:underline',
        error ? 'text-danger' : 'text-notice',
      )}
    >
      {error ? <CircleAlert /> : <TriangleAlert />}
      <span className="truncate">
        {state === 'interrupted' ? '' : `${retryReason ? 'Waiting' : label}: `}
        {note}
      </span>
    </button>
  );
  return (
    <Popover label={error ? 'Why it failed' : 'Note'} trigger={trigger}>
      <div className="text-[13px] leading-5">{error ? <ErrorText error={error} /> : note}</div>
    </Popover>
  );
}

interface UploadActionsProps {
  upload: Upload;
  queue: UploadQueue;
  /** Asks again for the file, and for the customer key, of an interrupted upload. */
  onReopen: (upload: Upload) => void;
}

export function UploadActions({ upload, queue, onReopen }: UploadActionsProps): ReactNode {
  const { key, state, session } = upload;
  if (state === 'done' || state === 'skipped') return null;
  const name = keyLabel(key);
  const active = activeStates.includes(state);
  const ended = state === 'failed' || state === 'cancelled';
  const blockedBy = state === 'finishing' ? 'It is already being stored.' : undefined;
  return (
    <>
      <Button
        tone="quiet"
        small
        icon={active ? Pause : ended ? RotateCw : Play}
        label={`${active ? 'Pause' : ended ? 'Retry' : 'Resume'} ${name}`}
        blockedBy={blockedBy}
        onClick={() => {
          if (active) queue.stop('paused', upload);
          else if (state === 'interrupted' || state === 'unsent') onReopen(upload);
          else queue.start(upload);
        }}
      />
      {(!ended || (state === 'failed' && session)) && (
        <Button
          tone="quiet"
          small
          icon={X}
          label={`Cancel ${name}`}
          blockedBy={blockedBy}
          onClick={() => queue.stop('cancelled', upload)}
        />
      )}
    </>
  );
}
