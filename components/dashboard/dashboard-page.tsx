'use client';

import { useQuery } from '@tanstack/react-query';
import { Unplug } from 'lucide-react';
import type { ReactNode } from 'react';
import { ConnectionBuckets } from '@/components/buckets/connection-buckets';
import { Card } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { Items } from '@/components/ui/items';
import { LinkButton } from '@/components/ui/link-button';
import { Loaded } from '@/components/ui/loaded';
import { PageHeader } from '@/components/ui/page-header';
import { FindingItem } from '@/components/usage/finding-item';
import { connectionsQuery } from '@/lib/client/queries';
import { dashboardQuery } from '@/lib/client/usage-queries';
import { AlertsCard } from './alerts-card';
import { GlanceCards } from './glance-cards';

export function DashboardPage(): ReactNode {
  const connections = useQuery(connectionsQuery);
  const buckets = useQuery(dashboardQuery).data?.buckets;
  const findings =
    buckets?.flatMap((bucket) => bucket.findings.map((finding) => ({ bucket, finding }))) ?? [];
  return (
    <>
      <PageHeader>
        <h1>Dashboard</h1>
      </PageHeader>
      <div className="@container min-h-0 flex-1 overflow-y-auto">
        <div className="mx-auto grid max-w-7xl grid-cols-1 items-start gap-6 p-4 @4xl:grid-cols-[minmax(0,1fr)_19rem] @4xl:p-6">
          <div className="grid grid-cols-1 gap-6">
            <AlertsCard />
            <Loaded query={connections}>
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
            {findings.length > 0 && (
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
            <GlanceCards />
          </div>
        </div>
      </div>
    </>
  );
}
