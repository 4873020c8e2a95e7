import Link from 'next/link';
import type { ReactNode } from 'react';
import { bucketListPath, type BucketRef } from '@/lib/client/address';
import { foldersAbove } from '@/lib/model/keys';
import { keyLabel } from './key-label';

const crumbClass =
  'block max-w-64 truncate rounded-sm px-1 py-0.5 font-normal whitespace-pre text-muted -outline-offset-2 hover:text-content aria-[current]:font-semibold aria-[current]:text-content max-lg:not-aria-[current]:max-w-44 max-sm:not-aria-[current]:max-w-28';

/** If the path is too long to show in full, its end stays visible. */
const scrollToEnd = (list: HTMLElement | null): void => list?.scrollTo({ left: list.scrollWidth });

interface BucketHeadingProps {
  bucket: BucketRef;
  prefix: string;
  title: string;
  /** The address of this same page for another folder. */
  pathFor: (prefix: string) => string;
}

/** The breadcrumb of a bucket's page. It looks like the file list's, so the header does not change between tabs. */
export function BucketHeading({ bucket, prefix, title, pathFor }: BucketHeadingProps): ReactNode {
  const folders = [...new Set([...foldersAbove(prefix), prefix])];
  return (
    <nav aria-label="Path" className="min-w-0">
      <h1 className="sr-only">{`${title}: ${prefix ? keyLabel(prefix) : bucket.bucket}`}</h1>
      <ol
        key={prefix}
        ref={scrollToEnd}
        className="-ml-1 flex [scrollbar-width:none] items-center overflow-x-auto"
      >
        <li>
          <Link href={bucketListPath(bucket.connection)} prefetch={false} className={crumbClass}>
            {bucket.connection}
          </Link>
        </li>
        {folders.map((folder) => (
          <li key={folder} className="flex items-center">
            <span aria-hidden className="px-0.5 font-light text-muted">
              /
            </span>
            <Link
              href={pathFor(folder)}
              prefetch={false}
              aria-current={folder === prefix ? 'page' : undefined}
              className={crumbClass}
            >
              <bdi>{folder ? keyLabel(folder) : bucket.bucket}</bdi>
            </Link>
          </li>
        ))}
      </ol>
    </nav>
  );
}
