import { useQueries } from '@tanstack/react-query';
import { Archive, SearchX } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { type BucketList, traitsQuery } from '@/components/context/bucket-lists';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { SearchField } from '@/components/ui/form/search-field';
import { SelectField } from '@/components/ui/form/select-field';
import { useSearchState } from '@/components/ui/search-state';
import { unpaged } from '@/components/ui/table/paging';
import { Table } from '@/components/ui/table/table';
import { useWidth } from '@/components/ui/use-width';
import { matchesFilter } from '@/lib/model/indexing/name-match';
import { count } from '@/lib/model/count';
import { type BucketColumn, narrowColumns, wideColumns } from './bucket-columns';
import { type BucketRow, hasValues, parseOrder, sortedRows, traitFilters } from './bucket-rows';

const narrowBelow = 672;

/** The one list of all buckets. Its filters and its order are kept in the address. */
export function BucketTable({
  lists,
  rows: all,
  emptyAction,
}: {
  lists: BucketList[];
  rows: BucketRow[];
  emptyAction: ReactNode;
}): ReactNode {
  const [search, setSearch] = useSearchState();
  const [measured, width] = useWidth();
  const section = useRef<HTMLElement>(null);
  const q = search.get('q') ?? undefined;
  const connection = lists.find((list) => list.connection.id === search.get('connection'))?.connection.id;
  const [show, trait] = Object.entries(traitFilters).find(([name]) => name === search.get('show')) ?? [];
  const order = parseOrder(search.get('sort'));
  const isListing = lists.some(({ names, error }) => !names && !error);
  const hasRows = width > 0 && all.some((row) => row.connection === connection);
  // A link to one connection's buckets leads here, and this list may be below the visible part of the page.
  useEffect(() => {
    if (hasRows) section.current?.scrollIntoView({ block: 'nearest' });
  }, [connection, hasRows]);

  const named = all.filter(
    (row) =>
      (!connection || row.connection === connection) && matchesFilter(`${row.connection} ${row.bucket}`, q),
  );
  const traits = useQueries({ queries: trait ? named.map(traitsQuery) : [] });
  const unchecked = traits.filter(({ isPending }) => isPending).length;
  const unreadable = traits.filter(({ isPending, data }) => !isPending && !data?.traits).length;
  const rows = sortedRows(
    named.filter((_, index) => {
      const known = traits[index]?.data?.traits;
      return !trait || (known && trait.matches(known));
    }),
    order,
  );

  const sortable = ({ field, ...column }: BucketColumn): BucketColumn => {
    if (!field) return column;
    const isSorted = field === order.field;
    // Figures start with the largest, and names with A.
    const descending = isSorted ? !order.descending : field !== 'name' && field !== 'connection';
    return {
      ...column,
      sort: {
        order: isSorted ? (order.descending ? 'descending' : 'ascending') : undefined,
        onSort: () => setSearch({ sort: `${descending ? '-' : ''}${field}` }, 'replace'),
      },
    };
  };
  const isNarrow = width < narrowBelow;
  const columns = (isNarrow ? narrowColumns : wideColumns)(lists.length > 1)
    .filter(({ field }) => !field || field === 'name' || hasValues(rows, field))
    .map(sortable);
  const clear = (): void => setSearch({ q: undefined, connection: undefined, show: undefined }, 'replace');

  return (
    <section ref={section} aria-labelledby="buckets" className="grid scroll-my-4 grid-cols-1 gap-2.5">
      <div className="flex flex-wrap items-center gap-2">
        <h2 id="buckets" className="eyebrow">
          Buckets
        </h2>
        <p role="status" className="mr-auto text-xs text-muted">
          {rows.length < all.length && `${rows.length.toLocaleString('en')} of `}
          {all.length > 0 && all.length.toLocaleString('en')}
          {unchecked > 0 && `, still checking ${count(unchecked, 'bucket')}`}
          {unreadable > 0 && `, ${count(unreadable, 'bucket')} could not be checked`}
        </p>
        <SearchField
          label="Filter buckets"
          placeholder="Filter buckets…"
          className="w-full @xl:w-56"
          value={q}
          onChange={(typed) => setSearch({ q: typed }, 'replace')}
        />
        <div className="flex gap-2 @max-xl:w-full @max-xl:*:flex-1">
          {lists.length > 1 && (
            <SelectField
              compact
              label="Show buckets of"
              options={[
                { value: '', label: 'All connections' },
                ...lists.map(({ connection: { id } }) => ({ value: id, label: id })),
              ]}
              value={connection ?? ''}
              onChange={(value) => setSearch({ connection: value }, 'replace')}
            />
          )}
          <SelectField
            compact
            label="Show only"
            options={[
              { value: '', label: 'Any protection' },
              ...Object.entries(traitFilters).map(([value, { label }]) => ({ value, label })),
            ]}
            value={show ?? ''}
            onChange={(value) => setSearch({ show: value }, 'replace')}
          />
        </div>
      </div>
      <div
        ref={measured}
        className="flex max-h-[70dvh] flex-col overflow-hidden rounded-md border [&_[role=rowgroup]>:last-child]:border-b-0"
      >
        <Table
          key={String(isNarrow)}
          label="Buckets"
          columns={columns}
          rows={rows}
          rowKey={(row) => `${row.connection}/${row.bucket}`}
          rowHeight={isNarrow ? 56 : 36}
          paging={{ ...unpaged, isPending: rows.length === 0 && (isListing || unchecked > 0) }}
          empty={
            all.length > 0 ? (
              <EmptyState icon={SearchX} text="No bucket matches these filters.">
                <Button onClick={clear}>Clear filters</Button>
              </EmptyState>
            ) : lists.every(({ error }) => error) ? (
              <EmptyState icon={Archive} text="The buckets could not be listed. The reason is shown above." />
            ) : (
              <EmptyState
                icon={Archive}
                text="No buckets yet. Create one, or add a sample bucket that has old versions, deleted files and a legal hold."
              >
                {emptyAction}
              </EmptyState>
            )
          }
        />
      </div>
    </section>
  );
}
