'use client';

import { useInfiniteQuery } from '@tanstack/react-query';
import { CircleCheck, KeyRound } from 'lucide-react';
import Link from 'next/link';
import { useSearchParams } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { useMe } from '@/components/account/signed-in';
import { Button, buttonClass } from '@/components/ui/button';
import { count } from '@/components/ui/count';
import { EmptyState } from '@/components/ui/empty-state';
import { PageHeader } from '@/components/ui/page-header';
import { Size, sizeText } from '@/components/ui/size';
import { type Column, Table } from '@/components/ui/table';
import { Time } from '@/components/ui/time';
import { bucketPage, type BucketRef, folderPath } from '@/lib/client/address';
import { incompleteUploadsQuery } from '@/lib/client/incomplete-uploads-query';
import { whyForbidden } from '@/lib/model/access';
import { visibleText } from '@/lib/model/keys';
import type { IncompleteUpload } from '@/lib/model/schemas/upload';
import { AbortDialog } from './abort-dialog';

const unknown = <span className="text-muted">Unknown</span>;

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
  {
    header: 'Begun by',
    className: 'w-52 @max-3xl:hidden',
    cell: ({ startedBy }) => (
      <span className="truncate text-[13px] text-secondary">{startedBy ?? 'Outside Strata'}</span>
    ),
  },
  {
    header: 'Begun',
    className: 'w-19 text-muted',
    cell: ({ startedAt }) => (
      <span className="text-[13px]">
        <Time value={startedAt} />
      </span>
    ),
  },
  {
    header: 'Parts',
    className: 'w-16 justify-end @max-lg:hidden',
    cell: ({ parts }) => <span className="text-[13px]">{parts?.toLocaleString('en') ?? unknown}</span>,
  },
  {
    header: 'Size',
    className: 'w-18 justify-end @max-md:hidden',
    cell: ({ bytes }) => (
      <span className="text-[13px]">{bytes === null ? unknown : <Size bytes={bytes} aligned />}</span>
    ),
  },
];

function Uploads({
  bucket,
  prefix,
  back,
}: {
  bucket: BucketRef;
  prefix: string;
  back: ReactNode;
}): ReactNode {
  const { access } = useMe();
  const [aborting, setAborting] = useState<IncompleteUpload>();
  const query = useInfiniteQuery(incompleteUploadsQuery(bucket, prefix));
  const uploads = query.data ?? [];
  const held = uploads.reduce((sum, { bytes }) => sum + (bytes ?? 0), 0);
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
            {back}
          </EmptyState>
        }
      />
      <footer className="flex h-8 shrink-0 items-center border-t px-4 text-xs text-muted">
        {query.data && `${count(uploads.length, 'upload')}, ${atLeast}${sizeText(held)}`}
        {query.hasNextPage && ' so far; scroll for more'}
      </footer>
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
  const folder = folderPath(bucket, { prefix });
  const back = (
    <Link href={folder} className={buttonClass()}>
      Back to the files
    </Link>
  );
  const widen = prefix && !cannotSee('') && (
    <Link href={bucketPage(bucket, 'incomplete-uploads')} className={buttonClass()}>
      Whole bucket
    </Link>
  );
  return (
    <>
      <PageHeader actions={widen}>
        <div className="flex items-center gap-1.5">
          <Link href={folder} className="truncate font-normal text-muted hover:text-content">
            {bucket.bucket}
            {prefix && <bdi> / {visibleText(prefix.replace(/\/$/, ''))}</bdi>}
          </Link>
          <span className="font-normal text-muted">/</span>
          <h1 className="shrink-0">Incomplete uploads</h1>
        </div>
      </PageHeader>
      {refusal ? (
        <EmptyState icon={KeyRound} text={refusal}>
          {back}
        </EmptyState>
      ) : (
        <Uploads bucket={bucket} prefix={prefix} back={back} />
      )}
    </>
  );
}
