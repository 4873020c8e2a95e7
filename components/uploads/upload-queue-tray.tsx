import { Pause, Play, RotateCw } from 'lucide-react';
import Link from 'next/link';
import { type ReactNode, useEffect, useState } from 'react';
import { keyLabel } from '@/components/context/key-label';
import { Button } from '@/components/ui/button';
import { toastError } from '@/components/ui/error-view';
import { TextField } from '@/components/ui/form/fields';
import { localSubmit } from '@/components/ui/form/local-submit';
import { Tray, TrayList, type TrayPart } from '@/components/ui/layout/tray';
import { FormDialog } from '@/components/ui/overlay/dialog';
import { sizeText } from '@/components/ui/size';
import { sizeColumn } from '@/components/ui/table/columns';
import { type Column, Table } from '@/components/ui/table/table';
import { durationText } from '@/components/ui/time';
import { folderPath } from '@/lib/client/address';
import { reopenFile } from '@/lib/client/upload/picked-files';
import type { Upload } from '@/lib/client/upload/upload';
import { lacksCustomerKey, type QueueState } from '@/lib/client/upload/upload-queue';
import type { LoadedUploads } from '@/lib/client/upload/upload-store';
import { count } from '@/lib/model/count';
import { parentOf, visibleText } from '@/lib/model/keys';
import { whyBadCustomerKey } from '@/lib/model/objects/customer-key';
import { CorsOffer } from './cors-offer';
import { uploadStateLabels } from './labels';
import { NameConflictDialog } from './name-conflict-dialog';
import { UploadActions, UploadStatus } from './upload-row';

const columns: Column<Upload>[] = [
  {
    header: 'File',
    className: 'min-w-0 flex-1',
    cell: ({ key }) => <bdi className="truncate text-[13px] whitespace-pre">{keyLabel(key)}</bdi>,
  },
  {
    header: 'To',
    className: 'w-1/5 @max-2xl:hidden',
    cell: ({ key, group: { bucket, request } }) =>
      request ? (
        <bdi className="truncate text-[13px] text-muted">{visibleText(parentOf(key))}</bdi>
      ) : (
        <Link
          href={folderPath(bucket, { prefix: parentOf(key) })}
          prefetch={false}
          className="truncate py-1 text-[13px] text-muted hover:text-content"
        >
          {parentOf(key) ? `${keyLabel(parentOf(key))}/` : bucket.bucket}
        </Link>
      ),
  },
  sizeColumn('Size', '@max-md:hidden', ({ size }) => size),
  { header: 'Status', className: 'w-2/5 @md:pl-3', cell: (upload) => <UploadStatus upload={upload} /> },
];

function summaryOf({ counts, active }: QueueState): string {
  const others = (['paused', 'interrupted', 'done', 'failed', 'skipped', 'cancelled'] as const)
    .filter((state) => counts[state] > 0)
    .map((state) => `${counts[state].toLocaleString('en')} ${uploadStateLabels[state].label.toLowerCase()}`);
  return [...(active > 0 ? [`Uploading ${count(active, 'file')}`] : []), ...others].join(', ');
}

function rateText({ bytesLeft, rate }: QueueState): string {
  // At a very low rate the time estimate would be meaningless.
  if (rate < 100) return `${sizeText(bytesLeft)} left`;
  return `${sizeText(Math.round(rate))}/s, ${durationText(bytesLeft / rate)} left`;
}

interface ResumeKeyDialogProps {
  upload: Upload;
  onResume: (customerKey: string) => void;
  onClose: () => void;
}

function ResumeKeyDialog({ upload, onResume, onClose }: ResumeKeyDialogProps): ReactNode {
  const [key, setKey] = useState('');
  const bad = whyBadCustomerKey(key);
  return (
    <FormDialog
      title={`Resume ${keyLabel(upload.key)}`}
      description="This upload was started with a customer key, which is never stored. Enter the same key again."
      action="Resume"
      blockedBy={bad}
      mutation={localSubmit(() => onResume(key))}
      onClose={onClose}
    >
      <TextField
        label="Customer key"
        className="font-mono"
        problem={key ? bad : undefined}
        value={key}
        onChange={setKey}
      />
    </FormDialog>
  );
}

export function UploadQueueTray({ queue, state, jobs }: LoadedUploads & { jobs?: TrayPart }): ReactNode {
  const { rows, counts, active, conflict, relayed } = state;
  const [needsKey, setNeedsKey] = useState<Upload>();
  const unfinished = active + counts.paused > 0;
  useEffect(() => {
    if (!unfinished) return;
    const warn = (event: Event): void => event.preventDefault();
    addEventListener('beforeunload', warn);
    return () => removeEventListener('beforeunload', warn);
  }, [unfinished]);

  const resume = async (upload: Upload, customerKey?: string): Promise<void> => {
    const file = upload.file ?? (await reopenFile(upload.handle));
    if (file) queue.resumeWith(upload, file, customerKey);
  };
  const reopen = (upload: Upload): void =>
    lacksCustomerKey(upload) ? setNeedsKey(upload) : void resume(upload).catch(toastError);
  const actions: Column<Upload> = {
    header: 'Actions',
    hideHeader: true,
    className: '-mr-1 w-14 justify-end',
    cell: (upload) => <UploadActions upload={upload} queue={queue} onReopen={reopen} />,
  };
  const aside = (
    <>
      {active > 0 && (
        <span className="text-xs whitespace-nowrap text-muted max-sm:hidden">{rateText(state)}</span>
      )}
      <div className="flex gap-1.5">
        {counts.failed > 0 && (
          <Button small icon={RotateCw} label="Retry all" onClick={() => queue.start('failed')} />
        )}
        {counts.paused > 0 && (
          <Button small icon={Play} label="Resume all" onClick={() => queue.start('paused')} />
        )}
        {active > 0 && <Button small icon={Pause} label="Pause all" onClick={() => queue.stop('paused')} />}
        {unfinished ? (
          <Button small onClick={() => queue.stop('cancelled')}>
            Cancel all
          </Button>
        ) : (
          rows.length > counts.interrupted && (
            <Button small onClick={() => queue.clearFinished()}>
              Clear
            </Button>
          )
        )}
      </div>
    </>
  );
  return (
    <>
      <Tray label="Uploads" summary={summaryOf(state) + (jobs ? `, ${jobs.summary}` : '')} aside={aside}>
        {jobs && <TrayList>{jobs.content}</TrayList>}
        {counts.interrupted > 0 && (
          <p className="border-t px-4 py-2 text-[13px] text-secondary">
            Resume with the same file to send only what is missing, or cancel to free the parts.
          </p>
        )}
        {relayed && <CorsOffer bucket={relayed} />}
        <TrayList>
          <Table
            label="Files"
            columns={[...columns, actions]}
            rows={rows}
            rowKey={({ id }) => String(id)}
            empty={null}
          />
        </TrayList>
      </Tray>
      {conflict && <NameConflictDialog key={conflict.id} conflict={conflict} />}
      {needsKey && (
        <ResumeKeyDialog
          upload={needsKey}
          onResume={(key) => void resume(needsKey, key).catch(toastError)}
          onClose={() => setNeedsKey(undefined)}
        />
      )}
    </>
  );
}
