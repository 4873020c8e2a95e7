import { useInfiniteQuery, useMutation, useQueryClient } from '@tanstack/react-query';
import { Archive, Plus, Sparkles, Trash2 } from 'lucide-react';
import Link from 'next/link';
import { useRouter } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { ConnectionHeading } from '@/components/connections/connection-heading';
import { useMe } from '@/components/context/current-user';
import { bucketsQuery } from '@/components/context/queries';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { toastError } from '@/components/ui/error-view';
import { LinkButton } from '@/components/ui/link-button';
import { changeText, Size } from '@/components/ui/size';
import { type Column, rowLinkClass, Table } from '@/components/ui/table/table';
import { exactTime, Time } from '@/components/ui/time';
import { costText } from '@/components/usage/labels';
import { bucketPage, folderPath } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { whyForbidden } from '@/lib/model/access';
import type { BucketEntry } from '@/lib/model/schemas/bucket';
import type { ConnectionEntry } from '@/lib/model/schemas/connection';
import type { BucketSummary } from '@/lib/model/schemas/usage';
import { CreateBucketDialog } from './create-bucket-dialog';
import { DeleteBucketDialog } from './delete-bucket-dialog';

/** The columns of the bucket list that come from the usage index. */
function usageColumns(connection: string, summaries: BucketSummary[] | undefined): Column<BucketEntry>[] {
  const byName = new Map(
    summaries
      ?.filter((summary) => summary.connection === connection)
      .map((summary) => [summary.bucket, summary]),
  );
  const known = (name: string, cell: (summary: BucketSummary) => ReactNode): ReactNode => {
    const summary = byName.get(name);
    return summary && <span className="truncate text-[13px]">{cell(summary)}</span>;
  };
  return [
    {
      header: 'Stored',
      className: 'w-20 justify-end @max-md:hidden',
      cell: ({ name }) => known(name, ({ stored }) => <Size bytes={stored.bytes} aligned />),
    },
    {
      header: 'Growth',
      className: 'w-20 justify-end text-secondary @max-xl:hidden',
      cell: ({ name }) =>
        known(
          name,
          ({ growth }) =>
            growth && (
              <span title={`Since ${exactTime(growth.since)}`} className="relative">
                {growth.bytes === 0 ? 'None' : changeText(growth.bytes)}
              </span>
            ),
        ),
    },
    {
      header: 'A month',
      className: 'w-20 justify-end text-secondary @max-2xl:hidden',
      cell: ({ name }) => known(name, costText),
    },
    {
      header: 'Scanned',
      className: 'w-22 pl-3',
      cell: ({ name }) => {
        const scannedAt = byName.get(name)?.scannedAt;
        return (
          summaries && (
            <Link
              href={bucketPage({ connection, bucket: name }, 'usage')}
              prefetch={false}
              className="relative truncate py-1 text-[13px] text-accent hover:underline"
            >
              <span className="sr-only">Usage, scanned </span>
              {scannedAt ? <Time value={scannedAt} /> : 'Not yet'}
            </Link>
          )
        );
      },
    },
  ];
}

export function ConnectionBuckets({
  connection: entry,
  summaries,
}: {
  connection: ConnectionEntry;
  summaries: BucketSummary[] | undefined;
}): ReactNode {
  const connection = entry.id;
  const { access } = useMe();
  const router = useRouter();
  const queryClient = useQueryClient();
  const buckets = useInfiniteQuery(bucketsQuery(connection));
  const [creating, setCreating] = useState(false);
  const [deleting, setDeleting] = useState<string>();
  const open = (bucket: string): void => router.push(folderPath({ connection, bucket }));
  const sample = useMutation({
    mutationFn: () => api('POST /connections/{connection}/sample-bucket', { params: { connection } }),
    onSettled: () => queryClient.invalidateQueries({ queryKey: bucketsQuery(connection).queryKey }),
    onError: toastError,
  });
  const cannotCreate = whyForbidden(access, 'bucket:create', { connection });

  const columns: Column<BucketEntry>[] = [
    {
      header: 'Name',
      className: 'min-w-0 flex-1',
      cell: ({ name }) => (
        <Link href={folderPath({ connection, bucket: name })} prefetch={false} className={rowLinkClass}>
          <Archive className="text-accent" />
          <span className="truncate font-medium">{name}</span>
        </Link>
      ),
    },
    ...usageColumns(connection, summaries),
    {
      header: 'Actions',
      hideHeader: true,
      className: '-mr-2 w-7',
      cell: ({ name }) => (
        <Button
          tone="quiet"
          small
          icon={Trash2}
          label={`Delete ${name}`}
          blockedBy={whyForbidden(access, 'bucket:manage', { connection, bucket: name })}
          onClick={() => setDeleting(name)}
        />
      ),
    },
  ];

  return (
    <section id={`connection-${connection}`} aria-label={connection} className="grid grid-cols-1 gap-3">
      <div className="flex flex-wrap items-center gap-3">
        <ConnectionHeading connection={entry} />
        <div className="flex gap-2">
          <Button
            icon={Sparkles}
            blockedBy={
              cannotCreate ??
              (entry.lacks.includes('object lock')
                ? `The sample needs object lock, which ${entry.providerLabel} lacks.`
                : undefined)
            }
            pending={sample.isPending}
            onClick={() => sample.mutate(undefined, { onSuccess: ({ name }) => open(name) })}
          >
            Add sample bucket
          </Button>
          <Button tone="primary" icon={Plus} blockedBy={cannotCreate} onClick={() => setCreating(true)}>
            Create bucket
          </Button>
        </div>
      </div>
      <div className="flex max-h-[60dvh] flex-col overflow-hidden rounded-md border [&_[role=rowgroup]>:last-child]:border-b-0">
        <Table
          label={`Buckets on ${connection}`}
          columns={columns}
          rows={buckets.data ?? []}
          rowKey={({ name }) => name}
          rowHeight={40}
          paging={buckets}
          empty={
            <EmptyState
              icon={Archive}
              text="No buckets yet. Create one, or add the sample to explore histories, deletions and a hold."
            />
          }
        />
      </div>
      {buckets.error && access.admin && (
        <LinkButton small href="/connections" className="justify-self-start">
          Test or edit the connection
        </LinkButton>
      )}
      {creating && (
        <CreateBucketDialog connection={connection} onCreated={open} onClose={() => setCreating(false)} />
      )}
      {deleting && (
        <DeleteBucketDialog
          bucket={{ connection, bucket: deleting }}
          onClose={() => setDeleting(undefined)}
        />
      )}
    </section>
  );
}
