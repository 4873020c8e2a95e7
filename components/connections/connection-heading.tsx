import { Server } from 'lucide-react';
import type { ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';
import { IconTile } from '@/components/ui/icon-tile';
import type { ConnectionEntry } from '@/lib/model/schemas/connection';

/** A connection's name, provider and endpoint, at the start of a row. */
export function ConnectionHeading({
  connection: { id, providerLabel, readOnly, endpoint },
  children,
}: {
  connection: ConnectionEntry;
  children?: ReactNode;
}): ReactNode {
  return (
    <>
      <IconTile icon={Server} />
      <div className="min-w-0 flex-1 basis-52">
        <div className="flex flex-wrap items-center gap-x-2">
          <h2 className="truncate text-[15px] font-semibold tracking-tight">{id}</h2>
          <Badge>{providerLabel}</Badge>
          {children}
          {readOnly && <Badge tone="notice">Read-only</Badge>}
        </div>
        <p className="truncate font-mono text-xs text-muted">{endpoint}</p>
      </div>
    </>
  );
}
