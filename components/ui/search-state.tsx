import { useSearchParams } from 'next/navigation';
import { type ComponentProps, type ReactNode, startTransition, useOptimistic } from 'react';

/** Parameters to set. One that is undefined or empty is taken out. */
export type SearchChange = Record<string, string | undefined>;

function changed(search: string, change: SearchChange): string {
  const next = new URLSearchParams(search);
  for (const [name, value] of Object.entries(change)) {
    if (value) next.set(name, value);
    else next.delete(name);
  }
  return next.size > 0 ? `?${next.toString()}` : '';
}

function visit(change: SearchChange, how: 'push' | 'replace'): void {
  const search = changed(location.search, change);
  if (search !== location.search) history[`${how}State`](null, '', location.pathname + search);
}

/** The query of the address, and what to call after changing it through `history`, in the same event. */
export function useShownSearch(): [URLSearchParams, () => void] {
  // The router takes a new address in a transition, and a field or a tab has to answer at once.
  // Transitions of one event end together, so this stands in for exactly as long as the router is behind.
  const [shown, show] = useOptimistic<URLSearchParams>(useSearchParams());
  return [shown, () => startTransition(() => show(new URLSearchParams(location.search)))];
}

/** A page's state, kept in the query of its address. A change does not ask the server for the page again. */
export function useSearchState(): [
  URLSearchParams,
  (change: SearchChange, how?: 'push' | 'replace') => void,
] {
  const [search, catchUp] = useShownSearch();
  return [
    search,
    (change, how = 'push') => {
      visit(change, how);
      catchUp();
    },
  ];
}

/** Takes over a plain click on a link. One that asks for a new tab or window stays the browser's. */
export function inPlace(follow: () => void): ComponentProps<'a'>['onClick'] {
  return (event) => {
    if (event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    follow();
  };
}

/** A real link to another state of this page, so that it can be copied or opened in a new tab. */
export function SearchLink({ to, ...rest }: { to: SearchChange } & ComponentProps<'a'>): ReactNode {
  return (
    <a
      {...rest}
      href={changed(useSearchParams().toString(), to) || '?'}
      onClick={inPlace(() => visit(to, 'push'))}
    />
  );
}
