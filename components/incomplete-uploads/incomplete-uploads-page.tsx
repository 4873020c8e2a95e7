'use client';

import { useInfiniteQuery, useMutation, useQueryClient } from '@tanstack/react-query';
import { CircleCheck } from 'lucide-react';
import { useSearchParams } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { toast } from 'sonner';
import { BucketShell } from '@/components/context/bucket-shell';
import { useMe } from '@/components/context/current-user';
import { confirmationName, keyLabel, placeLabel } from '@/components/context/key-label';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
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
  textColumn('Started by', 'w-52 @max-3xl:hidden', ({ startedBy }) => startedBy ?? 'Outside Strata'),
  timeColumn('Started', 'w-19', ({ startedAt }) => startedAt),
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
  const lostParts =
    parts === null || bytes === null ? 'all its parts' : `${count(parts, 'part')} (${sizeText(bytes)})`;
  return (
    <Confirm
      title={`Abort the upload of ${keyLabel(key)}?`}
      description={`This deletes ${lostParts} from ${placeLabel(bucket)} permanently. The upload was started on ${exactTime(startedAt)}${startedBy ? ` by ${startedBy}` : ''}, and it will fail if it is still running. An existing object with this name is not affected.`}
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
  const totalBytes = uploads.reduce((sum, { bytes }) => sum + (bytes ?? 0), 0);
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
        Incomplete uploads were started and never finished, or are still running. Their parts use storage
        space but do not appear in any folder.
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
          {query.data && `${count(uploads.length, 'upload')}, ${atLeast}${sizeText(totalBytes)}`}
          {query.hasNextPage && ' so far. Scroll for more.'}
        </p>
      </StatusBar>
      {aborting && <AbortDialog bucket={bucket} upload={aborting} onClose={() => setAborting(undefined)} />}
    </>
  );
}

export function IncompleteUploadsPage({ bucket }: { bucket: BucketRef }): ReactNode {
  const prefix = useSearchParams().get('prefix') ?? '';
  return (
    <BucketShell
      bucket={bucket}
      prefix={prefix}
      current="usage"
      title="Incomplete uploads"
      needs="upload:manage"
      pathFor={(folder) => bucketPage(bucket, 'incomplete-uploads', { prefix: folder })}
      actions={<LinkButton href={bucketPage(bucket, 'usage', { prefix })}>Back to usage</LinkButton>}
    >
      <Uploads bucket={bucket} prefix={prefix} />
    </BucketShell>
  );
}
