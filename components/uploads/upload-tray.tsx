import { CircleAlert, RotateCw, X } from 'lucide-react';
import Link from 'next/link';
import { type ReactNode, useEffect } from 'react';
import { Badge, type BadgeTone } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { count } from '@/components/ui/count';
import { ErrorText } from '@/components/ui/error-view';
import { Popover } from '@/components/ui/popover';
import { Progress } from '@/components/ui/progress';
import { Size, sizeText } from '@/components/ui/size';
import { type Column, Table } from '@/components/ui/table';
import { Tray } from '@/components/ui/tray';
import { folderPath } from '@/lib/client/address';
import { keyLabel } from '@/lib/client/key-label';
import { isUnderWay, type Upload } from '@/lib/client/upload/upload-queue';
import { parentOf } from '@/lib/model/keys';
import { TakenNamesDialog } from './taken-names-dialog';
import { useUploadQueue, useUploads } from './uploads-provider';

const states: Record<Upload['state'], { word: string; tone?: BadgeTone; rank: number }> = {
  failed: { word: 'Failed', tone: 'danger', rank: 0 },
  sending: { word: 'Sending', rank: 1 },
  finishing: { word: 'Finishing', rank: 1 },
  asking: { word: 'Name taken', tone: 'notice', rank: 2 },
  waiting: { word: 'Waiting', rank: 2 },
  done: { word: 'Uploaded', tone: 'accent', rank: 3 },
  skipped: { word: 'Skipped', rank: 3 },
  cancelled: { word: 'Cancelled', rank: 3 },
};

function UploadStatus({ upload: { key, file, state, sent, error } }: { upload: Upload }): ReactNode {
  if (state === 'sending') return <Progress label={keyLabel(key)} done={sent} total={file.size} />;
  if (!error) return <Badge tone={states[state].tone}>{states[state].word}</Badge>;
  const trigger = (
    <button
      type="button"
      className="flex h-7 min-w-0 items-center gap-1.5 rounded-sm text-[13px] text-danger hover:underline"
    >
      <CircleAlert />
      <span className="truncate">Failed: {error.message}</span>
    </button>
  );
  return (
    <Popover label="Why it failed" trigger={trigger}>
      <div className="text-[13px] leading-5">
        <ErrorText error={error} />
      </div>
    </Popover>
  );
}

function UploadAction({ upload }: { upload: Upload }): ReactNode {
  const queue = useUploadQueue();
  const { id, key, state } = upload;
  if (state === 'done' || state === 'skipped') return null;
  return isUnderWay(upload) ? (
    <Button
      tone="quiet"
      small
      icon={X}
      label={`Cancel ${keyLabel(key)}`}
      blockedBy={state === 'finishing' ? 'Storage already has all of it.' : undefined}
      onClick={() => queue.cancel(id)}
    />
  ) : (
    <Button
      tone="quiet"
      small
      icon={RotateCw}
      label={`Retry ${keyLabel(key)}`}
      onClick={() => queue.retry(id)}
    />
  );
}

const columns: Column<Upload>[] = [
  {
    header: 'File',
    className: 'min-w-0 flex-1',
    cell: ({ key }) => <bdi className="truncate text-[13px] whitespace-pre">{keyLabel(key)}</bdi>,
  },
  {
    header: 'To',
    className: 'w-1/5 @max-2xl:hidden',
    cell: ({ key, to: { bucket } }) => (
      <Link
        href={folderPath(bucket, { prefix: parentOf(key) })}
        prefetch={false}
        className="truncate py-1 text-[13px] text-muted hover:text-content"
      >
        {parentOf(key) ? `${keyLabel(parentOf(key))}/` : bucket.bucket}
      </Link>
    ),
  },
  {
    header: 'Size',
    className: 'w-18 justify-end @max-md:hidden',
    cell: ({ file }) => (
      <span className="text-[13px]">
        <Size bytes={file.size} aligned />
      </span>
    ),
  },
  { header: 'Status', className: 'w-1/3 pl-3', cell: (upload) => <UploadStatus upload={upload} /> },
  {
    header: 'Actions',
    hideHeader: true,
    className: '-mr-1 w-7',
    cell: (upload) => <UploadAction upload={upload} />,
  },
];

function summaryOf(uploads: Upload[]): string {
  const left = uploads.filter(isUnderWay).length;
  const ended = (['done', 'failed', 'skipped', 'cancelled'] as const).flatMap((state) => {
    const amount = uploads.filter((upload) => upload.state === state).length;
    return amount > 0 ? [`${amount.toLocaleString('en')} ${states[state].word.toLowerCase()}`] : [];
  });
  return [...(left > 0 ? [`Uploading ${count(left, 'file')}`] : []), ...ended].join(', ');
}

function paceOf(underWay: Upload[], rate: number): string {
  if (rate <= 0) return '';
  const seconds = Math.ceil(underWay.reduce((sum, { file, sent }) => sum + file.size - sent, 0) / rate);
  const left =
    seconds < 90
      ? `${seconds} s`
      : seconds < 5400
        ? `${Math.round(seconds / 60)} min`
        : `${(seconds / 3600).toFixed(1)} h`;
  return `${sizeText(rate)}/s, ${left} left`;
}

export function UploadTray(): ReactNode {
  const queue = useUploadQueue();
  const { uploads, question, rate } = useUploads();
  const underWay = uploads.filter(isUnderWay);
  const busy = underWay.length > 0;
  useEffect(() => {
    if (!busy) return;
    const warn = (event: Event): void => event.preventDefault();
    addEventListener('beforeunload', warn);
    return () => removeEventListener('beforeunload', warn);
  }, [busy]);

  if (uploads.length === 0) return null;
  const aside = busy ? (
    <>
      <span className="text-xs whitespace-nowrap text-muted max-sm:hidden">{paceOf(underWay, rate)}</span>
      <Button small onClick={() => underWay.forEach(({ id }) => queue.cancel(id))}>
        Cancel all
      </Button>
    </>
  ) : (
    <Button small onClick={() => queue.clearFinished()}>
      Clear
    </Button>
  );
  return (
    <>
      <Tray label="Uploads" summary={summaryOf(uploads)} aside={aside}>
        <Table
          label="Files"
          columns={columns}
          rows={uploads.toSorted((a, b) => states[a.state].rank - states[b.state].rank)}
          rowKey={({ id }) => String(id)}
          empty={null}
        />
      </Tray>
      {question && <TakenNamesDialog key={question.id} question={question} />}
    </>
  );
}
