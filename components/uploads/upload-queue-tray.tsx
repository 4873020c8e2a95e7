import { Pause, Play, RotateCw } from 'lucide-react';
import Link from 'next/link';
import { type ReactNode, useEffect, useMemo, useState } from 'react';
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
import { pickFiles, pickFolder, reopenFile } from '@/lib/client/upload/picked-files';
import type { Upload } from '@/lib/client/upload/upload';
import { lacksCustomerKey, type QueueState } from '@/lib/client/upload/upload-queue';
import type { LoadedUploads } from '@/lib/client/upload/upload-store';
import { count } from '@/lib/model/count';
import { parentOf, visibleText } from '@/lib/model/keys';
import { whyBadCustomerKey } from '@/lib/model/objects/customer-key';
import { CorsOffer } from './cors-offer';
import { uploadStateLabels } from './labels';
import { NameConflictDialog } from './name-conflict-dialog';
import { cameInFolder, UnsentNotice } from './unsent-notice';
import { UploadActions, UploadStatus } from './upload-row';
import { withReadingProgress } from './with-reading-progress';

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
  const others = (['paused', 'interrupted', 'done', 'unsent', 'failed', 'skipped', 'cancelled'] as const)
    .filter((state) => counts[state] > 0)
    .map((state) => `${counts[state].toLocaleString('en')} ${uploadStateLabels[state].label.toLowerCase()}`);
  return [...(active > 0 ? [`Uploading ${count(active, 'file')}`] : []), ...others].join(', ');
}

function rateText({ bytesLeft, rate }: QueueState): string {
  // At a very low rate the time estimate would be meaningless.
  if (rate < 100) return `${sizeText(bytesLeft)} left`;
  return `${sizeText(Math.round(rate))}/s, ${durationText(bytesLeft / rate)} left`;
}

/** For each batch with unsent files, its rows that wait for their files. */
function unsentByBatch({ rows, counts }: Pick<QueueState, 'rows' | 'counts'>): Upload[][] {
  const batches = new Map<unknown, Upload[]>();
  for (const upload of counts.unsent > 0 ? rows : []) {
    if (upload.state !== 'unsent' && upload.state !== 'interrupted') continue;
    if (!batches.get(upload.origin?.batch)?.push(upload)) batches.set(upload.origin?.batch, [upload]);
  }
  return [...batches.values()].filter((uploads) => uploads.some(({ state }) => state === 'unsent'));
}

interface ResumeKeyDialogProps {
  uploads: Upload[];
  onResume: (customerKey: string) => void;
  onClose: () => void;
}

function ResumeKeyDialog({ uploads, onResume, onClose }: ResumeKeyDialogProps): ReactNode {
  const [key, setKey] = useState('');
  const bad = whyBadCustomerKey(key);
  return (
    <FormDialog
      title={`Resume ${uploads.length === 1 ? keyLabel(uploads[0]?.key ?? '') : count(uploads.length, 'file')}`}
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
  const [needsKey, setNeedsKey] = useState<Upload[]>();
  const unfinished = active + counts.paused > 0;
  useEffect(() => {
    if (!unfinished) return;
    const warn = (event: Event): void => event.preventDefault();
    addEventListener('beforeunload', warn);
    return () => removeEventListener('beforeunload', warn);
  }, [unfinished]);

  const unsent = useMemo(() => unsentByBatch({ rows, counts }), [rows, counts]);
  const resume = async (uploads: Upload[], customerKey?: string): Promise<void> => {
    const [only] = uploads.length === 1 ? uploads : [];
    if (only?.state === 'interrupted') {
      const file = only.file ?? (await reopenFile(only.handle));
      return file && queue.resumeWith(only, file, customerKey);
    }
    const files = await (cameInFolder(uploads)
      ? pickFolder(withReadingProgress)
      : pickFiles({ multiple: true }));
    if (files.length > 0 && queue.continueUnsent(uploads, files, customerKey) === 0)
      throw new Error('None of the missing files is among those that you chose, so nothing was sent.');
  };
  const reopen = (uploads: Upload[]): void =>
    uploads.some(lacksCustomerKey) ? setNeedsKey(uploads) : void resume(uploads).catch(toastError);
  const actions: Column<Upload> = {
    header: 'Actions',
    hideHeader: true,
    className: '-mr-1 w-14 justify-end',
    cell: (upload) => <UploadActions upload={upload} queue={queue} onReopen={(one) => reopen([one])} />,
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
          rows.length > counts.interrupted + counts.unsent && (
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
        {unsent.map((uploads) => (
          <UnsentNotice
            key={uploads[0]?.origin?.batch.id}
            uploads={uploads}
            onContinue={() => reopen(uploads)}
            onDiscard={() => queue.discard(uploads)}
          />
        ))}
        {counts.interrupted > 0 && counts.unsent === 0 && (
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
          uploads={needsKey}
          onResume={(key) => void resume(needsKey, key).catch(toastError)}
          onClose={() => setNeedsKey(undefined)}
        />
      )}
    </>
  );
}
