'use client';

import { useInfiniteQuery } from '@tanstack/react-query';
import { FileDown, Search, SearchX } from 'lucide-react';
import Link from 'next/link';
import { type ReactNode, useState } from 'react';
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
import { folderPath } from '@/lib/client/address';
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

const facts: Column<SearchHit>[] = [
  textColumn('Bucket', 'w-44 @max-2xl:hidden', ({ connection, bucket }) => `${connection}/${bucket}`),
  sizeColumn('Size', '', ({ size }) => size),
  timeColumn('Modified', 'w-26 pl-3 @max-lg:hidden', ({ lastModified }) => lastModified),
];

export function SearchPage(): ReactNode {
  const [search, setSearch] = useSearchState();
  const [query, searchText, hasQuery] = [queryOf(search), search.toString(), hasCriteria(search)];
  const [state, setState] = useState({ searchText, stopped: false, ticked: new Set<string>() });
  if (state.searchText !== searchText) setState({ searchText, stopped: false, ticked: new Set() });
  const results = useInfiniteQuery({
    queryKey: ['search', query],
    queryFn: ({ pageParam: cursor, signal }) => api('GET /search', { query: { ...query, cursor }, signal }),
    enabled: hasQuery,
    staleTime: 'static',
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
    header: 'Key',
    className: 'min-w-0 flex-1',
    lead: (
      <TickBox
        label="Select all hits so far"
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
            CSV
          </Button>
        }
      >
        <h1>Search</h1>
      </PageHeader>
      <div className="relative shrink-0">
        <div className={ticked.length > 0 ? 'invisible' : undefined}>
          <SearchFilters search={search} onChange={(change) => setSearch(change, 'replace')} />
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
            label="Hits"
            columns={[keyColumn, ...facts]}
            rows={hits}
            rowKey={idOf}
            isSelected={(hit) => state.ticked.has(idOf(hit))}
            paging={{ ...results, hasNextPage: hasNextPage && !state.stopped }}
            empty={
              <EmptyState
                icon={SearchX}
                text={
                  hasNextPage
                    ? 'Nothing has matched so far.'
                    : 'Nothing matches. Try less of the name, or fewer filters.'
                }
              />
            }
          />
          <StatusBar>
            <p role="status">
              {pages.length > 0 && `${count(hits.length, 'hit')}${hasNextPage ? ' so far' : ''}`}
              {listed > 0 && ` · ${count(listed, 'key')} listed from storage`}
              {scannedAt && (
                <>
                  {' '}
                  · From an index scanned <Time value={scannedAt} />
                </>
              )}
            </p>
            {hasNextPage && (autoPaging || state.stopped) && (
              <Button small className="ml-auto" onClick={() => setState({ ...state, stopped: autoPaging })}>
                {autoPaging ? 'Stop' : 'Go on'}
              </Button>
            )}
          </StatusBar>
        </>
      ) : (
        <EmptyState
          icon={Search}
          text="Type part of a name. A bucket without an index is listed, at a request for each 1,000 versions."
        />
      )}
    </div>
  );
}
