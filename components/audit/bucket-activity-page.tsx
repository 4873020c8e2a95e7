'use client';

import { ScrollText } from 'lucide-react';
import type { ReactNode } from 'react';
import { BucketShell } from '@/components/context/bucket-shell';
import { useMe } from '@/components/context/current-user';
import { LinkButton } from '@/components/ui/link-button';
import { useSearchState } from '@/components/ui/search-state';
import type { BucketRef } from '@/lib/client/address';
import { LogView } from './log-view';

/** The audit entries of one bucket or folder, for its managers. */
export function BucketActivityPage({ bucket }: { bucket: BucketRef }): ReactNode {
  const [search] = useSearchState();
  const inAuditLog = new URLSearchParams({ ...Object.fromEntries(search), ...bucket });
  const actions = useMe().access.admin && (
    <LinkButton href={`/audit?${inAuditLog.toString()}`}>
      <ScrollText />
      <span className="max-sm:sr-only">Open in the audit log</span>
    </LinkButton>
  );
  return (
    <BucketShell
      bucket={bucket}
      prefix={search.get('prefix') ?? ''}
      current="activity"
      title="Activity"
      needs="object:audit"
      actions={actions}
    >
      <LogView scope={bucket} />
    </BucketShell>
  );
}
