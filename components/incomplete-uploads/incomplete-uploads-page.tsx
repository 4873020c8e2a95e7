'use client';

import { useInfiniteQuery, useMutation, useQueryClient } from '@tanstack/react-query';
import { CircleCheck } from 'lucide-react';
import { useSearchParams } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { toast } from 'sonner';
import { AccessDenied } from '@/components/context/access-denied';
import { BucketHeading } from '@/components/context/bucket-heading';
import { useMe } from '@/components/context/current-user';
import { confirmationName, keyLabel } from '@/components/context/key-label';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { PageHeader } from '@/components/ui/layout/page-header';
import { StatusBar } from '@/components/ui/layout/status-bar';
import { LinkButton } from '@/components/ui/link-button';
import { Confirm } from '@/components/ui/overlay/confirm';
import { sizeText } from '@/components/ui/size';
import { sizeColumn, textColumn, timeColumn } from '@/components/ui/table/columns';
import { type Column, Table } from '@/components/ui/table/table';
import { exactTime } from '@/components/ui/time';
import { bucketPage, type BucketRef, folderPath } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { whyForbidden } from '@/lib/model/access';
import { count } from '@/lib/model/count';
import { visibleText } from '@/lib/model/keys';
import type { IncompleteUpload } from '@/lib/model/schemas/upload';
import { incompleteUploadsKey, incompleteUploadsQuery } from './queries';

const facts: Column<IncompleteUpload>[] = [
  {
    header: 'Key',
    className: 'min-w-0 flex-1',
    cell: ({ key }) => (
      <bdi title={visibleText(key)} className="truncate whitespace-pre">
        {visibleText(key)}
      </bdi>
    ),
  },
  textColumn('Begun by', 'w-52 @max-3xl:hidden', ({ startedBy }) => startedBy ?? 'Outside Strata'),
  timeColumn('Begun', 'w-19', ({ startedAt }) => startedAt),
  {
    header: 'Parts',
    className: 'w-16 justify-end @max-lg:hidden',
    cell: ({ parts }) => <span className="text-[13px]">{parts?.toLocaleString('en') ?? 'Unknown'}</span>,
  },
  sizeColumn('Size', '@max-md:hidden', ({ bytes }) => bytes, 'Unknown'),
];

interface AbortDialogProps {
  bucket: BucketRef;
  upload: IncompleteUpload;
  onClose: () => void;
}

function AbortDialog({ bucket, upload, onClose }: AbortDialogProps): ReactNode {
  const { key, uploadId, parts, bytes, startedAt, startedBy } = upload;
  const queryClient = useQueryClient();
  const abort = useMutation({
    mutationFn: () =>
      api('DELETE /connections/{connection}/buckets/{bucket}/incomplete-uploads', {
        params: bucket,
        query: { key, uploadId },
      }),
    onSuccess: () => toast.success(`Aborted the upload of ${keyLabel(key)}`),
    onSettled: () => queryClient.invalidateQueries({ queryKey: incompleteUploadsKey(bucket) }),
  });
  const filesForOptions =
    parts === null || bytes === null ? 'all its parts' : `${count(parts, 'part')} (${sizeText(bytes)})`;
  return (
    <Confirm
      title={`Abort the upload of ${keyLabel(key)}?`}
      description={`This deletes ${filesForOptions} for good. It was begun on ${exactTime(startedAt)}${startedBy ? ` by ${startedBy}` : ''}, and fails if it is still running. An object that already has this name stays.`}
      typed={confirmationName(key, bucket.bucket)}
      action="Abort upload"
      mutation={abort}
      onClose={onClose}
    />
  );
}

function Uploads({ bucket, prefix }: { bucket: BucketRef; prefix: string }): ReactNode {
  const { access } = useMe();
  const [aborting, setAborting] = useState<IncompleteUpload>();
  const query = useInfiniteQuery(incompleteUploadsQuery(bucket, prefix));
  const uploads = query.data ?? [];
  const filesForOptions = uploads.reduce((sum, { bytes }) => sum + (bytes ?? 0), 0);
  const atLeast = uploads.some(({ bytes }) => bytes === null) ? 'at least ' : '';
  const actions: Column<IncompleteUpload> = {
    header: 'Actions',
    hideHeader: true,
    className: 'w-14 justify-end',
    cell: (upload) => (
      <Button
        small
        blockedBy={whyForbidden(access, 'upload:abort', { ...bucket, path: upload.key })}
        onClick={() => setAborting(upload)}
      >
        Abort
      </Button>
    ),
  };
  return (
    <>
      <p className="shrink-0 border-b px-4 py-3 text-[13px] text-secondary">
        These were begun and never finished, or are still running. Their parts take up space, and show in no
        folder.
      </p>
      <Table
        label="Incomplete uploads"
        columns={[...facts, actions]}
        rows={uploads}
        rowKey={({ key, uploadId }) => `${uploadId} ${key}`}
        paging={query}
        empty={
          <EmptyState
            icon={CircleCheck}
            text={`This ${prefix ? 'folder' : 'bucket'} has no incomplete uploads.`}
          >
            <LinkButton href={folderPath(bucket, { prefix })}>Back to the files</LinkButton>
          </EmptyState>
        }
      />
      <StatusBar>
        <p>
          {query.data && `${count(uploads.length, 'upload')}, ${atLeast}${sizeText(filesForOptions)}`}
          {query.hasNextPage && ' so far; scroll for more'}
        </p>
      </StatusBar>
      {aborting && <AbortDialog bucket={bucket} upload={aborting} onClose={() => setAborting(undefined)} />}
    </>
  );
}

export function IncompleteUploadsPage({ bucket }: { bucket: BucketRef }): ReactNode {
  const { access } = useMe();
  const prefix = useSearchParams().get('prefix') ?? '';
  const cannotSee = (path: string): string | undefined =>
    whyForbidden(access, 'upload:manage', { ...bucket, path });
  const refusal = cannotSee(prefix);

  const widen = prefix && !cannotSee('') && (
    <LinkButton href={bucketPage(bucket, 'incomplete-uploads')}>Whole bucket</LinkButton>
  );
  return (
    <>
      <PageHeader actions={widen}>
        <BucketHeading bucket={bucket} prefix={prefix}>
          Incomplete uploads
        </BucketHeading>
      </PageHeader>
      {refusal ? <AccessDenied reason={refusal} /> : <Uploads bucket={bucket} prefix={prefix} />}
    </>
  );
}
