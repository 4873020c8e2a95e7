import { FolderSearch } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { useOpenBucket } from '@/components/context/open-bucket';
import { buttonClass } from '@/components/ui/button';
import { SearchField } from '@/components/ui/form/search-field';
import { searchPath } from '@/lib/client/address';

/** Asks storage for the names that start so, which finds what is not loaded too. */
export function NameFilter(): ReactNode {
  const { bucket, view, go } = useOpenBucket();
  return (
    <>
      <SearchField
        label="Filter by the start of the name"
        placeholder="Name starts with…"
        className="flex-1 @xl:max-w-48 @xl:basis-24 @4xl:max-w-64"
        value={view.filter}
        onChange={(filter) => go({ filter }, 'replace')}
      />
      {!view.at && (
        <Link
          href={searchPath(view.filter, { ...bucket, prefix: view.prefix })}
          prefetch={false}
          aria-label="Search here and in every subfolder"
          title="Search here and in every subfolder"
          className={`${buttonClass({ tone: 'quiet', small: true, iconOnly: true })} -mr-1.5 -ml-3`}
        >
          <FolderSearch />
        </Link>
      )}
    </>
  );
}
