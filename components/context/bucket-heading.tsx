import Link from 'next/link';
import type { ReactNode } from 'react';
import { type BucketRef, folderPath } from '@/lib/client/address';
import { visibleText } from '@/lib/model/keys';

/** The title of a page about a bucket, with a link back to the bucket's files. */
export function BucketHeading({
  bucket,
  prefix = '',
  children,
}: {
  bucket: BucketRef;
  prefix?: string;
  children: string;
}): ReactNode {
  return (
    <h1 className="flex gap-1.5 whitespace-nowrap">
      <Link
        href={folderPath(bucket, { prefix })}
        className="truncate font-normal text-muted hover:text-content"
      >
        <span className="max-sm:hidden">{bucket.connection} / </span>
        {bucket.bucket}
        {prefix && <bdi> / {visibleText(prefix.replace(/\/$/, ''))}</bdi>}
      </Link>
      <span className="font-normal text-muted">/</span> {children}
    </h1>
  );
}
