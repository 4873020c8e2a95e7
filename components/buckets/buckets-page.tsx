'use client';

import { useQuery } from '@tanstack/react-query';
import { Unplug } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { buttonClass } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { Loaded } from '@/components/ui/loaded';
import { PageHeader } from '@/components/ui/page-header';
import { connectionsQuery } from '@/lib/client/queries';
import { ConnectionBuckets } from './connection-buckets';

export function BucketsPage(): ReactNode {
  const connections = useQuery(connectionsQuery);
  return (
    <>
      <PageHeader>
        <h1>Buckets</h1>
      </PageHeader>
      <div className="min-h-0 flex-1 overflow-y-auto">
        <div className="mx-auto grid max-w-4xl grid-cols-1 gap-10 px-4 py-5 md:py-10">
          <Loaded query={connections}>
            {(entries) =>
              entries.length > 0 ? (
                entries.map((connection) => <ConnectionBuckets key={connection.id} connection={connection} />)
              ) : (
                <EmptyState icon={Unplug} text="No storage is connected yet.">
                  <Link href="/connections" className={buttonClass({ tone: 'primary' })}>
                    Go to connections
                  </Link>
                </EmptyState>
              )
            }
          </Loaded>
        </div>
      </div>
    </>
  );
}
