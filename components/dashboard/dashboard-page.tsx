'use client';

import { useInfiniteQuery, useQueries, useQuery } from '@tanstack/react-query';
import { KeyRound, Plus, Sparkles, Unplug } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { type ReactNode, useEffect, useState } from 'react';
import { bucketRows } from '@/components/bucket-list/bucket-rows';
import { BucketTable } from '@/components/bucket-list/bucket-table';
import { CreateBucketDialog } from '@/components/bucket-list/create-bucket-dialog';
import { useSampleBucket } from '@/components/bucket-list/use-sample-bucket';
import { useBucketLists, useForgetDeleted } from '@/components/context/bucket-lists';
import { useMe } from '@/components/context/current-user';
import { connectionsQuery } from '@/components/context/queries';
import { useRecentBuckets } from '@/components/context/recents';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { PageBody } from '@/components/ui/layout/page-body';
import { PageHeader } from '@/components/ui/layout/page-header';
import { LinkButton } from '@/components/ui/link-button';
import { Loaded } from '@/components/ui/loaded';
import { useSearchState } from '@/components/ui/search-state';
import { connectionScanQuery } from '@/components/usage/queries';
import { bucketListPath } from '@/lib/client/address';
import { whyForbidden } from '@/lib/model/access';
import type { ConnectionEntry } from '@/lib/model/schemas/connection';
import { ConnectionCard } from './connection-card';
import { type ConnectionScanState, NeedsAttention } from './needs-attention';
import { alertsQuery, dashboardQuery } from './queries';
import { SummaryCards } from './summary-cards';

function NoAccess(): ReactNode {
  return (
    <>
      <PageHeader>
        <h1>Home</h1>
      </PageHeader>
      <EmptyState
        icon={KeyRound}
        text={`You have no access to storage yet. Ask an admin to give ${useMe().email} a role on a bucket or a folder.`}
      >
        {/* A reload gets a CSP that allows the storage of a new grant. */}
        <Button onClick={() => location.reload()}>Check again</Button>
      </EmptyState>
    </>
  );
}

function SampleButton({ connection }: { connection: ConnectionEntry }): ReactNode {
  const { add, ...state } = useSampleBucket(connection);
  return (
    <Button icon={Sparkles} {...state} onClick={add}>
      Add sample bucket
    </Button>
  );
}

function useConnectionScans(connections: ConnectionEntry[]): ConnectionScanState[] {
  const { access } = useMe();
  const ids = connections.flatMap(({ id }) =>
    whyForbidden(access, 'bucket:scan', { connection: id }) ? [] : [id],
  );
  return useQueries({ queries: ids.map(connectionScanQuery) }).flatMap(({ data }, index) =>
    data ? [{ ...data, connection: ids[index] ?? '' }] : [],
  );
}

function Home(): ReactNode {
  const { id: userId, access } = useMe();
  const [lastOpened] = useRecentBuckets(userId);
  const router = useRouter();
  const [search] = useSearchState();
  const [creatingOn, setCreatingOn] = useState<string>();
  const connections = useQuery(connectionsQuery);
  const alerts = useInfiniteQuery(alertsQuery);
  const lists = useBucketLists();
  const scans = useConnectionScans(connections.data ?? []);
  const isScanning = scans.some(({ running }) => running > 0);
  const dashboard = useQuery({ ...dashboardQuery, refetchInterval: isScanning ? 5000 : false });
  const { refetch } = dashboard;
  useEffect(() => (isScanning ? () => void refetch() : undefined), [isScanning, refetch]);
  useForgetDeleted(lists, dashboard.data?.buckets ?? []);
  // Earlier releases linked to a connection's buckets with a fragment.
  useEffect(() => {
    const connection = /^#connection-(.+)/.exec(location.hash)?.[1];
    if (connection) router.replace(bucketListPath(connection), { scroll: false });
  }, [router]);

  const rows = bucketRows(lists, dashboard.data?.buckets);
  const whyNoBucket = ({ id }: ConnectionEntry): string | undefined =>
    whyForbidden(access, 'bucket:create', { connection: id });
  const writable = connections.data?.filter((connection) => !whyNoBucket(connection)) ?? [];
  const preferred =
    writable.find(({ id }) => id === (search.get('connection') ?? lastOpened?.connection)) ??
    writable[0] ??
    connections.data?.[0];
  // What needs attention comes first, so the rest waits briefly for it to avoid a layout shift.
  const [hasWaited, setHasWaited] = useState(false);
  useEffect(() => {
    const timer = setTimeout(setHasWaited, 1000, true);
    return () => clearTimeout(timer);
  }, []);
  const isReady = hasWaited || (alerts.isFetched && dashboard.isFetched);
  return (
    <>
      <PageHeader
        actions={
          preferred && (
            <Button
              tone="primary"
              icon={Plus}
              blockedBy={whyNoBucket(preferred)}
              onClick={() => setCreatingOn(preferred.id)}
            >
              Create bucket
            </Button>
          )
        }
      >
        <h1>Home</h1>
      </PageHeader>
      <PageBody label="Overview" className="max-w-7xl gap-6">
        <Loaded query={isReady ? connections : { ...connections, data: undefined }}>
          {() =>
            preferred ? (
              <>
                <NeedsAttention lists={lists} scans={scans} dashboard={dashboard} />
                <section aria-labelledby="connections" className="grid grid-cols-1 gap-2.5">
                  <h2 id="connections" className="eyebrow">
                    Connections
                  </h2>
                  <div className="grid grid-cols-[repeat(auto-fill,minmax(min(19rem,100%),1fr))] gap-3">
                    {lists.map((list) => (
                      <ConnectionCard
                        key={list.connection.id}
                        list={list}
                        rows={dashboard.data && rows}
                        runningScans={
                          scans.find(({ connection }) => connection === list.connection.id)?.running ?? 0
                        }
                        onCreateBucket={() => setCreatingOn(list.connection.id)}
                      />
                    ))}
                  </div>
                </section>
                <BucketTable
                  lists={lists}
                  rows={rows}
                  emptyAction={<SampleButton connection={preferred} />}
                />
                <SummaryCards />
              </>
            ) : (
              <EmptyState icon={Unplug} text="No storage is connected yet.">
                <LinkButton href="/connections" tone="primary">
                  Go to connections
                </LinkButton>
              </EmptyState>
            )
          }
        </Loaded>
      </PageBody>
      {creatingOn && (
        <CreateBucketDialog
          connections={writable}
          initial={creatingOn}
          onClose={() => setCreatingOn(undefined)}
        />
      )}
    </>
  );
}

export function DashboardPage(): ReactNode {
  const { access } = useMe();
  return access.admin || access.grants.length > 0 ? <Home /> : <NoAccess />;
}
