'use client';

import { useQuery } from '@tanstack/react-query';
import { Plus, Unplug } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { AdminsOnly } from '@/components/context/admins-only';
import { connectionsQuery } from '@/components/context/queries';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { PageBody } from '@/components/ui/layout/page-body';
import { PageHeader } from '@/components/ui/layout/page-header';
import { Loaded } from '@/components/ui/loaded';
import { ConnectionCard } from './connection-card';
import { ConnectionDialog } from './connection-dialog';

export function ConnectionsPage(): ReactNode {
  const connections = useQuery(connectionsQuery);
  const [adding, setAdding] = useState(false);
  const add = (
    <Button tone="primary" icon={Plus} onClick={() => setAdding(true)}>
      Add connection
    </Button>
  );
  return (
    <AdminsOnly title="Connections">
      <PageHeader actions={add}>
        <h1>Connections</h1>
      </PageHeader>
      <PageBody label="All connections" className="max-w-4xl">
        <Loaded query={connections}>
          {(entries) =>
            entries.length > 0 ? (
              entries.map((connection) => <ConnectionCard key={connection.id} connection={connection} />)
            ) : (
              <EmptyState
                icon={Unplug}
                text="No storage is connected yet. Add a connection with its endpoint and keys."
              />
            )
          }
        </Loaded>
      </PageBody>
      {adding && <ConnectionDialog onClose={() => setAdding(false)} />}
    </AdminsOnly>
  );
}
