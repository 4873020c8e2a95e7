import Link from 'next/link';
import type { ReactNode } from 'react';
import { bucketPage, type BucketRef, folderPath } from '@/lib/client/address';

const tabs = [
  ['files', 'Files'],
  ['usage', 'Usage'],
  ['protection', 'Protection'],
  ['activity', 'Activity'],
  ['settings', 'Settings'],
] as const;

export type BucketTab = (typeof tabs)[number][0];

/** Settings apply to the whole bucket. Every other tab is about the open folder. */
export function tabPath(bucket: BucketRef, tab: BucketTab, prefix: string): string {
  if (tab === 'files') return folderPath(bucket, { prefix });
  return bucketPage(bucket, tab, tab === 'settings' ? {} : { prefix });
}

/** Links to the pages of a bucket. A page that the user may not see still opens, and gives the reason. */
export function BucketTabs({
  bucket,
  prefix,
  current,
}: {
  bucket: BucketRef;
  prefix: string;
  current: BucketTab;
}): ReactNode {
  return (
    <nav aria-label="Bucket" className="flex shrink-0 border-b px-2 max-[23rem]:px-1 sm:gap-1">
      {tabs.map(([tab, label]) => (
        <Link
          key={tab}
          href={tabPath(bucket, tab, prefix)}
          prefetch={false}
          aria-current={tab === current ? 'page' : undefined}
          className="relative flex h-9 items-center rounded-sm px-2 text-[13px] font-medium text-muted -outline-offset-2 after:absolute after:inset-x-2 after:-bottom-px after:h-0.5 hover:text-content aria-[current]:text-content aria-[current]:after:bg-accent max-[23rem]:px-1.5"
        >
          {label}
        </Link>
      ))}
    </nav>
  );
}
