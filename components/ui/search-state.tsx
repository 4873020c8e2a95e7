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
export function useOptimisticSearch(): [URLSearchParams, () => void] {
  // The router applies a new address in a transition, but a field or a tab must update immediately. Transitions
  // from one event end together, so the optimistic value lasts exactly until the router has updated.
  const [shown, show] = useOptimistic<URLSearchParams>(useSearchParams());
  return [shown, () => startTransition(() => show(new URLSearchParams(location.search)))];
}

/** A page's state, kept in the query of its address. A change does not ask the server for the page again. */
export function useSearchState(): [
  URLSearchParams,
  (change: SearchChange, how?: 'push' | 'replace') => void,
] {
  const [search, syncSearch] = useOptimisticSearch();
  return [
    search,
    (change, how = 'push') => {
      visit(change, how);
      syncSearch();
    },
  ];
}

/** Handles a plain click on a link. A click that asks for a new tab or window is left to the browser. */
export function onPlainClick(follow: () => void): ComponentProps<'a'>['onClick'] {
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
      onClick={onPlainClick(() => visit(to, 'push'))}
    />
  );
}
