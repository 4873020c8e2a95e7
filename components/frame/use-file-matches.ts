import { keepPreviousData, useQuery, useQueryClient } from '@tanstack/react-query';
import { useMemo, useState } from 'react';
import { folderQuery } from '@/components/folder/queries';
import { useDebounced } from '@/components/ui/use-debounced';
import { type BucketRef, folderPath, parseFolderView } from '@/lib/client/address';
import { api, type Input } from '@/lib/client/api';
import { joinPages } from '@/lib/client/paging';
import { nameMatch } from '@/lib/model/indexing/name-match';

export type FileMatch = BucketRef & { key: string };

const limit = 8;

/** The first page of a search. The menu only offers shortcuts, so a failure is left for the search page to show. */
function useFirstHits(scope: Input<'GET /search'>['query'] | undefined, q: string): FileMatch[] {
  const { data } = useQuery({
    queryKey: ['search', 'first hits', scope, q],
    queryFn: ({ signal }) => api('GET /search', { query: { ...scope, q, limit }, signal }),
    enabled: scope !== undefined && q.length > 1,
    placeholderData: keepPreviousData,
  });
  return data?.entries ?? [];
}

/** Files whose keys match the typed words: those in the open folder, then those below it, then indexed ones anywhere. */
export function useFileMatches(typed: string, open: BucketRef | undefined): FileMatch[] {
  const queryClient = useQueryClient();
  const [{ prefix, loaded }] = useState(() => {
    const view = parseFolderView(new URLSearchParams(location.search));
    const listing = open && !view.at && queryClient.getQueryData(folderQuery(open, view).queryKey);
    const files = listing
      ? joinPages(listing).filter(({ kind, deleted }) => kind === 'object' && !deleted)
      : [];
    return { prefix: view.prefix, loaded: open ? files.map(({ key }) => ({ ...open, key })) : [] };
  });
  const q = useDebounced(typed).trim();
  const below = useFirstHits(open && { ...open, prefix }, q);
  const anywhere = useFirstHits({ indexed: 'true' }, q);
  const { test } = useMemo(() => nameMatch(typed, prefix), [typed, prefix]);
  if (typed.trim() === '') return [];

  const here = loaded.filter(({ key }) => test(key)).slice(0, limit);
  // The hits of an earlier text stay while they still match, so that the list does not flicker.
  const all = [...here, ...[...below, ...anywhere].filter(({ key }) => test(key))];
  return [...new Map(all.map((file) => [folderPath(file) + '/' + file.key, file])).values()].slice(0, limit);
}
