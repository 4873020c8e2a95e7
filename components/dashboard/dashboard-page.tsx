'use client';

import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { KeyRound, Unplug } from 'lucide-react';
import type { ReactNode } from 'react';
import { ConnectionBuckets } from '@/components/bucket-list/connection-buckets';
import { useMe } from '@/components/context/current-user';
import { connectionsQuery } from '@/components/context/queries';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { Card } from '@/components/ui/layout/card';
import { Items } from '@/components/ui/layout/items';
import { PageBody } from '@/components/ui/layout/page-body';
import { PageHeader } from '@/components/ui/layout/page-header';
import { LinkButton } from '@/components/ui/link-button';
import { Loaded } from '@/components/ui/loaded';
import { FindingItem } from '@/components/usage/finding-item';
import { AlertsCard } from './alerts-card';
import { alertsQuery, dashboardQuery } from './queries';
import { SummaryCards } from './summary-cards';

/** Replaces the dashboard while the user has no grants. */
function NeedsGrant({ children }: { children: ReactNode }): ReactNode {
  const { access, email } = useMe();

  if (access.admin || access.grants.length > 0) return children;
  return (
    <>
      <PageHeader>
        <h1>Dashboard</h1>
      </PageHeader>
      <EmptyState
        icon={KeyRound}
        text={`You have no access to storage yet. Ask an admin to give ${email} a role on a bucket or a folder.`}
      >
        {/* A reload gets a CSP that allows the storage of a new grant. */}
        <Button onClick={() => location.reload()}>Check again</Button>
      </EmptyState>
    </>
  );
}

function Dashboard(): ReactNode {
  const connections = useQuery(connectionsQuery);
  // Alerts are shown above the buckets, so the buckets wait for them to avoid a layout shift.
  const alerts = useInfiniteQuery(alertsQuery);
  const buckets = useQuery(dashboardQuery).data?.buckets;
  const findings =
    buckets?.flatMap((bucket) => bucket.findings.map((finding) => ({ bucket, finding }))) ?? [];
  return (
    <>
      <PageHeader>
        <h1>Dashboard</h1>
      </PageHeader>
      <PageBody label="Overview" className="max-w-7xl items-start gap-6 @4xl:grid-cols-[minmax(0,1fr)_19rem]">
        <div className="grid grid-cols-1 gap-6">
          <AlertsCard />
          <Loaded query={alerts.isFetched ? connections : { ...connections, data: undefined }}>
            {(entries) =>
              entries.length > 0 ? (
                entries.map((connection) => (
                  <ConnectionBuckets key={connection.id} connection={connection} summaries={buckets} />
                ))
              ) : (
                <EmptyState icon={Unplug} text="No storage is connected yet.">
                  <LinkButton href="/connections" tone="primary">
                    Go to connections
                  </LinkButton>
                </EmptyState>
              )
            }
          </Loaded>
          {alerts.isFetched && findings.length > 0 && (
            <Card title="Findings">
              <Items label="What could be mended">
                {findings.map(({ bucket, finding }) => (
                  <FindingItem
                    key={`${bucket.connection} ${bucket.bucket} ${finding.kind}`}
                    bucket={bucket}
                    prefix=""
                    finding={finding}
                    named
                  />
                ))}
              </Items>
            </Card>
          )}
        </div>
        <div className="grid grid-cols-1 gap-4">
          <SummaryCards />
        </div>
      </PageBody>
    </>
  );
}

export function DashboardPage(): ReactNode {
  return (
    <NeedsGrant>
      <Dashboard />
    </NeedsGrant>
  );
}
