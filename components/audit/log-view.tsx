import { ScrollText, SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { WithSidePanel } from '@/components/ui/layout/side-panel';
import { useSearchState } from '@/components/ui/search-state';
import { auditCategories, type AuditFilters } from '@/lib/model/schemas/audit';
import { EntryPanel } from './entry-panel';
import { FilterBar } from './filter-bar';
import { outcomes } from './labels';
import { LogTable } from './log-table';
import type { LogScope } from './queries';

const textFilters = ['q', 'actor', 'action', 'jobId', 'key', 'prefix', 'from', 'to'] as const;

export function filtersIn(search: URLSearchParams, scope?: LogScope): AuditFilters {
  const filters: AuditFilters = {
    outcome: outcomes.find((outcome) => outcome === search.get('outcome')),
    category: auditCategories.find((category) => category === search.get('category')),
  };
  for (const name of [...textFilters, ...(scope ? [] : (['connection', 'bucket'] as const))])
    filters[name] = search.get(name) || undefined;
  return filters;
}

interface LogViewProps {
  scope?: LogScope;
  header?: ReactNode;
}

/** The filters, the entries and the panel of the whole audit log or of one bucket's activity. */
export function LogView({ scope, header }: LogViewProps): ReactNode {
  const [search, go] = useSearchState();
  const filters = filtersIn(search, scope);
  const seq = Number(search.get('entry'));
  const clearable = Object.entries(filters).flatMap(([name, value]) =>
    value && !(scope && name === 'prefix') ? [name] : [],
  );

  const panel = seq > 0 && (
    <EntryPanel
      key={seq}
      scope={scope}
      prefix={filters.prefix}
      seq={seq}
      time={search.get('at') ?? ''}
      onClose={() => go({ entry: undefined, at: undefined })}
    />
  );
  const empty =
    clearable.length > 0 ? (
      <EmptyState icon={SearchX} text="No entry matches these filters.">
        <Button onClick={() => go(Object.fromEntries(clearable.map((name) => [name, undefined])))}>
          Clear the filters
        </Button>
      </EmptyState>
    ) : (
      <EmptyState
        icon={ScrollText}
        text="Nobody has changed or downloaded anything here through Strata yet."
      />
    );
  return (
    <WithSidePanel panel={panel}>
      {header}
      <FilterBar
        filters={filters}
        inBucket={scope !== undefined}
        onChange={(change) => go(change, 'replace')}
      />
      <LogTable scope={scope} filters={filters} current={seq} empty={empty} />
    </WithSidePanel>
  );
}
