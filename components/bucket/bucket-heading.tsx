import Link from 'next/link';
import type { ReactNode } from 'react';
import { type BucketRef, folderPath } from '@/lib/client/address';

/** The title of a page about a bucket, which leads back to it. */
export function BucketHeading({ bucket, children }: { bucket: BucketRef; children: string }): ReactNode {
  return (
    <h1 className="flex gap-1.5 whitespace-nowrap">
      <Link href={folderPath(bucket)} className="truncate font-normal text-secondary hover:text-content">
        <span className="max-sm:hidden">{bucket.connection} / </span>
        {bucket.bucket}
      </Link>
      <span className="font-normal text-muted">/</span> {children}
    </h1>
  );
}
