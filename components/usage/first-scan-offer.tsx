import type { ReactNode } from 'react';
import { Notice } from '@/components/ui/notice';
import { ConnectionScans } from './connection-scans';

/** Shown on a connection that was just added. Strata never scans without being asked, because requests can cost money. */
export function FirstScanOffer({ connection }: { connection: string }): ReactNode {
  return (
    <Notice action={<ConnectionScans connection={connection} />}>
      Scan this connection’s buckets to see their sizes, find wasted space and make searches faster. A scan
      costs about one request for each 1,000 versions.
    </Notice>
  );
}
