'use client';

import { useInfiniteQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { FileDown, Search, SearchX } from 'lucide-react';
import Link from 'next/link';
import { type ReactNode, useState } from 'react';
import { placeLabel } from '@/components/context/key-label';
import { sortBy, SortMenu, type SortProps } from '@/components/context/sort-menu';
import { startDownload } from '@/components/downloads/start-download';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { FileIcon } from '@/components/ui/file-icon';
import { PageHeader } from '@/components/ui/layout/page-header';
import { StatusBar } from '@/components/ui/layout/status-bar';
import { Notice } from '@/components/ui/notice';
import { useSearchState } from '@/components/ui/search-state';
import { sizeColumn, textColumn, timeColumn } from '@/components/ui/table/columns';
import { useAutoPaging } from '@/components/ui/table/paging';
import { type Column, rowLinkClass, Table } from '@/components/ui/table/table';
import { TickBox } from '@/components/ui/table/tick-box';
import { Time } from '@/components/ui/time';
import { folderPath, sortParams } from '@/lib/client/address';
import { api, apiUrl } from '@/lib/client/api';
import { paged } from '@/lib/client/paging';
import { count } from '@/lib/model/count';
import { parentOf, visibleText } from '@/lib/model/keys';
import type { SearchHit } from '@/lib/model/schemas/search';
import { HitActions } from './hit-actions';
import { hasCriteria, queryOf, SearchFilters } from './search-filters';

const idOf = ({ connection, bucket, key }: SearchHit): string => `${connection}/${bucket}/${key}`;

/** Pages load automatically until there are this many results, and after that as the list is scrolled. */
const initialHits = 10_000;

const orders = ['-modified', 'modified', '-size', 'size'] as const;

function factColumns(sorting: SortProps): Column<SearchHit>[] {
  // A narrow list has room for only one of the last two columns, and shows the one that it is sorted by.
  const byDate = sorting.value?.endsWith('modified');
  return [
    textColumn('Bucket', 'w-64 @max-4xl:w-44 @max-2xl:hidden', (hit) => placeLabel(hit)),
    {
      ...sizeColumn('Size', clsx(byDate && '@max-lg:hidden'), ({ size }) => size),
      sort: sortBy(sorting, '-size', 'size'),
    },
    {
      ...timeColumn('Modified', clsx('w-26 pl-3', !byDate && '@max-lg:hidden'), (hit) => hit.lastModified),
      sort: sortBy(sorting, '-modified', 'modified'),
    },
  ];
}

export function SearchPage(): ReactNode {
  const [search, setSearch] = useSearchState();
  const [query, searchText, hasQuery] = [queryOf(search), search.toString(), hasCriteria(search)];
  const [state, setState] = useState({ searchText, stopped: false, ticked: new Set<string>() });
  if (state.searchText !== searchText) setState({ searchText, stopped: false, ticked: new Set() });
  const sort = orders.find((order) => order === search.get('sort'));
  const sorting: SortProps = { value: sort, onChange: (order) => setSearch({ sort: order }, 'replace') };
  const results = useInfiniteQuery({
    queryKey: ['search', query, sort],
    queryFn: ({ pageParam: cursor, signal }) =>
      api('GET /search', { query: { ...query, ...sortParams(sort), cursor }, signal }),
    enabled: hasQuery,
    staleTime: Infinity,
    gcTime: 0,
    ...paged,
  });
  const { data: { pages = [] } = {}, hasNextPage, error } = results;
  const hits = pages.flatMap(({ entries }) => entries);
  const autoPaging = hasNextPage && !state.stopped && !error && hits.length < initialHits;
  useAutoPaging(results, autoPaging);

  const tick = (ids: Iterable<string>): void => setState({ ...state, ticked: new Set(ids) });
  const ticked = hits.filter((hit) => state.ticked.has(idOf(hit)));
  const keyColumn: Column<SearchHit> = {
    header: 'Name',
    sort: { order: sort ? undefined : 'ascending', onSort: () => sorting.onChange(undefined) },
    className: 'min-w-0 flex-1',
    lead: (
      <TickBox
        label="Select all results so far"
        checked={ticked.length > 0 && (ticked.length === hits.length || 'some')}
        onToggle={() => tick(ticked.length === hits.length ? [] : hits.map(idOf))}
      />
    ),
    cell: (hit) => {
      const [id, { key, deleted }] = [idOf(hit), hit];
      return (
        <>
          <TickBox
            label={`Select ${visibleText(key)}`}
            checked={state.ticked.has(id)}
            onToggle={() =>
              tick(
                state.ticked.has(id)
                  ? [...state.ticked].filter((other) => other !== id)
                  : [...state.ticked, id],
              )
            }
          />
          <Link
            href={folderPath(hit, { prefix: parentOf(key), key, deleted })}
            prefetch={false}
            className={rowLinkClass}
          >
            <FileIcon name={key} />
            <bdi className="truncate whitespace-pre">{visibleText(key)}</bdi>
            {deleted && <Badge tone="danger">Deleted</Badge>}
          </Link>
        </>
      );
    },
  };
  const listed = pages.reduce((sum, page) => sum + page.listed, 0);
  const [scannedAt] = pages.flatMap((page) => page.scannedAt ?? []).sort();
  const skipped = pages.flatMap((page) => page.skipped);
  const unsorted = pages.at(-1)?.sorting?.read;
  const exportAll = (): void => startDownload(apiUrl('GET /search/export', { query }));
  return (
    <div className="@container flex min-h-0 flex-1 flex-col">
      <PageHeader
        actions={
          <Button
            icon={FileDown}
            blockedBy={hasQuery ? undefined : 'Search for something first.'}
            onClick={exportAll}
          >
            Export CSV
          </Button>
        }
      >
        <h1>Search</h1>
      </PageHeader>
      <div className="relative shrink-0">
        <div className={ticked.length > 0 ? 'invisible' : undefined}>
          <SearchFilters search={search} onChange={(change) => setSearch(change, 'replace')}>
            <SortMenu orders={['name', ...orders]} {...sorting} />
          </SearchFilters>
        </div>
        <HitActions hits={ticked} onClear={() => tick([])} />
      </div>
      {skipped.length > 0 && (
        <div className="max-h-40 shrink-0 overflow-y-auto p-4">
          <Notice tone="notice">Not searched: {skipped.join(' ')}</Notice>
        </div>
      )}
      {hasQuery ? (
        <>
          <Table
            label="Results"
            columns={[keyColumn, ...factColumns(sorting)]}
            rows={hits}
            rowKey={idOf}
            isSelected={(hit) => state.ticked.has(idOf(hit))}
            paging={{ ...results, hasNextPage: hasNextPage && !state.stopped }}
            empty={
              <EmptyState
                icon={SearchX}
                text={
                  !hasNextPage
                    ? 'Nothing matches. Try fewer words or fewer filters.'
                    : sort
                      ? 'The results are sorted when the search has finished.'
                      : 'Nothing has matched so far.'
                }
              />
            }
          />
          <StatusBar>
            <p role="status">
              {pages.length > 0 &&
                `${count(unsorted ?? hits.length, 'result')}${hasNextPage ? ' so far' : ''}`}
              {listed > 0 && ` · ${count(listed, 'name')} read from storage`}
              {scannedAt && (
                <>
                  {' '}
                  · Uses a scan from <Time value={scannedAt} />
                </>
              )}
            </p>
            {hasNextPage && (autoPaging || state.stopped) && (
              <Button small className="ml-auto" onClick={() => setState({ ...state, stopped: autoPaging })}>
                {autoPaging ? 'Stop' : 'Continue'}
              </Button>
            )}
          </StatusBar>
        </>
      ) : (
        <EmptyState
          icon={Search}
          text="Type words from a file’s name, in any order. Searching is much faster in buckets that have been scanned."
        />
      )}
    </div>
  );
}
