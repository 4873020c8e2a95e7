'use client';

import { keepPreviousData, useInfiniteQuery, useMutation } from '@tanstack/react-query';
import { Download, SearchX, ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { AdminsOnly } from '@/components/context/admins-only';
import { placeLabel } from '@/components/context/key-label';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { toastError } from '@/components/ui/error-view';
import { CopyField } from '@/components/ui/form/copy-field';
import { PageHeader } from '@/components/ui/layout/page-header';
import { WithSidePanel } from '@/components/ui/layout/side-panel';
import { StatusBar } from '@/components/ui/layout/status-bar';
import { Notice } from '@/components/ui/notice';
import { Dialog } from '@/components/ui/overlay/dialog';
import { SearchLink, useSearchState } from '@/components/ui/search-state';
import { textColumn } from '@/components/ui/table/columns';
import { type Column, rowLinkClass, Table } from '@/components/ui/table/table';
import { Time } from '@/components/ui/time';
import { api, apiUrl } from '@/lib/client/api';
import { actionLabel } from '@/lib/model/audit-actions';
import { visibleText } from '@/lib/model/keys';
import type { AuditEntry, AuditFilters, AuditVerdict } from '@/lib/model/schemas/audit';
import { EntryPanel } from './entry-panel';
import { FilterBar } from './filter-bar';
import { outcomes } from './labels';
import { OutcomeBadge } from './outcome-badge';
import { auditQuery } from './queries';

const textFilters = ['actor', 'action', 'connection', 'bucket', 'key', 'prefix', 'from', 'to'] as const;
const formats = [
  { format: 'csv', label: 'CSV' },
  { format: 'jsonl', label: 'JSON Lines' },
] as const;

function filtersIn(search: URLSearchParams): AuditFilters {
  const filters: AuditFilters = { outcome: outcomes.find((outcome) => outcome === search.get('outcome')) };
  for (const name of textFilters) filters[name] = search.get(name) || undefined;
  return filters;
}

/** The subject of an entry, in one line. For a grant, the detail names both its holder and its scope. */
function subjectOf({ action, actor, connection, bucket, key, detail = '' }: AuditEntry): string {
  if (connection && !action.startsWith('grant.')) return placeLabel({ connection, bucket, prefix: key });
  return detail === `email: "${actor}"` ? '' : visibleText(detail);
}

const columns: Column<AuditEntry>[] = [
  {
    header: 'Time',
    className: 'w-48 text-muted @max-2xl:hidden',
    cell: ({ time }) => (
      <span className="text-[13px]">
        <Time value={time} exact />
      </span>
    ),
  },
  textColumn('Who', 'min-w-0 flex-1 @max-2xl:hidden @4xl:w-48 @4xl:flex-none', ({ actor }) =>
    visibleText(actor),
  ),
  {
    header: 'Action',
    className: 'min-w-0 flex-1 @4xl:w-44 @4xl:flex-none',
    cell: ({ seq, time, action, actor }) => (
      <SearchLink to={{ entry: String(seq), at: time }} className={rowLinkClass}>
        <span className="min-w-0">
          <span className="block truncate text-[13px] leading-4 font-medium">{actionLabel(action)}</span>
          <span className="block truncate text-xs text-muted @2xl:hidden">
            <Time value={time} /> · <bdi>{visibleText(actor)}</bdi>
          </span>
        </span>
      </SearchLink>
    ),
  },
  {
    header: 'On',
    className: 'min-w-0 flex-1 @max-4xl:hidden',
    cell: (entry) => (
      <bdi className="truncate text-[13px] whitespace-pre text-secondary">{subjectOf(entry)}</bdi>
    ),
  },
  {
    header: 'Outcome',
    className: 'w-19 justify-end',
    cell: ({ outcome }) => <OutcomeBadge outcome={outcome} />,
  },
];

function VerificationDialog({
  verdict: { intact, entries, hash, fault },
  onClose,
}: {
  verdict: AuditVerdict;
  onClose: () => void;
}): ReactNode {
  const last = entries.toLocaleString('en');
  return (
    <Dialog
      title={intact ? 'The log is intact' : 'The log has been altered'}
      description={
        intact
          ? `Every entry through number ${last} follows from the one before it. Keep this hash somewhere else: a later export that lacks it shows that the log was rolled back.`
          : `The chain holds through entry ${last}. What follows cannot be trusted: compare it with an export or a backup.`
      }
      onClose={onClose}
    >
      {fault && <Notice tone="danger">{fault}</Notice>}
      <CopyField label={`Hash of entry ${last}`} value={hash} autoFocus />
    </Dialog>
  );
}

function Audit(): ReactNode {
  const [search, go] = useSearchState();
  const filters = filtersIn(search);
  const log = useInfiniteQuery({ ...auditQuery(filters), placeholderData: keepPreviousData });
  const verify = useMutation({ mutationFn: () => api('POST /audit/verify', {}), onError: toastError });
  const entries = log.data ?? [];
  const seq = Number(search.get('entry'));
  const clearFilters = (): void =>
    go(Object.fromEntries(Object.keys(filters).map((name) => [name, undefined])));

  const actions = (
    <>
      {formats.map(({ format, label }) => (
        <Button
          key={format}
          icon={Download}
          label={`Export as ${label}`}
          className="@max-md:px-2 @max-md:[&>svg]:hidden"
          download={apiUrl('GET /audit/export', { query: { ...filters, format } })}
        >
          {label}
        </Button>
      ))}
      <Button tone="primary" icon={ShieldCheck} pending={verify.isPending} onClick={() => verify.mutate()}>
        Verify
      </Button>
    </>
  );
  const panel = seq > 0 && (
    <EntryPanel
      key={seq}
      seq={seq}
      time={search.get('at') ?? ''}
      listed={entries.find((entry) => entry.seq === seq)}
      onClose={() => go({ entry: undefined, at: undefined })}
    />
  );
  return (
    <WithSidePanel panel={panel}>
      <PageHeader actions={actions}>
        <h1>Audit</h1>
      </PageHeader>
      <FilterBar filters={filters} onChange={(change) => go(change, 'replace')} />
      <Table
        label="Audit log"
        columns={columns}
        rows={entries}
        rowKey={(entry) => String(entry.seq)}
        isCurrent={(entry) => entry.seq === seq}
        rowHeight={40}
        paging={log}
        scrollKey={`audit ${JSON.stringify(filters)}`}
        empty={
          <EmptyState icon={SearchX} text="No entry matches these filters. Upper and lower case differ.">
            <Button onClick={clearFilters}>Clear the filters</Button>
          </EmptyState>
        }
      />
      <StatusBar>
        <p className="truncate">
          {log.data && `${entries.length.toLocaleString('en')} ${entries.length === 1 ? 'entry' : 'entries'}`}
          {log.hasNextPage && ' so far; scroll for more. An export holds all that match.'}
        </p>
      </StatusBar>
      {verify.data && <VerificationDialog verdict={verify.data} onClose={verify.reset} />}
    </WithSidePanel>
  );
}

export function AuditPage(): ReactNode {
  return (
    <AdminsOnly title="Audit">
      <Audit />
    </AdminsOnly>
  );
}
