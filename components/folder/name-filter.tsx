import type { ReactNode } from 'react';
import { useOpenBucket } from '@/components/bucket/open-bucket';
import { SearchField } from '@/components/ui/search-field';

/** Asks storage for the names that start so, which finds what is not loaded too. */
export function NameFilter(): ReactNode {
  const { view, go } = useOpenBucket();
  return (
    <SearchField
      label="Filter by the start of the name"
      placeholder="Name starts with…"
      className="flex-1 @xl:w-48 @xl:flex-none @4xl:w-64"
      value={view.filter}
      onChange={(filter) => go({ filter }, 'replace')}
    />
  );
}
