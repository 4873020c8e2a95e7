import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useOpenBucket, ViewLink } from '@/components/context/open-bucket';
import { objectQuery } from '@/components/context/queries';
import { NoticeStrip } from '@/components/ui/notice';

/** The other tabs show the version that the address names, so the editor says that it does not. */
export function EarlierVersionNotice({ objectKey: key }: { objectKey: string }): ReactNode {
  const { bucket, view } = useOpenBucket();
  const { data: current } = useQuery(objectQuery(bucket, { key }));
  if (!view.version || current === undefined || view.version === current?.versionId) return null;
  return (
    <NoticeStrip>
      {current
        ? 'The editor shows the current version, not the earlier version that you selected.'
        : 'This file is deleted, so the editor starts a new file.'}{' '}
      To edit the earlier version, restore it first.{' '}
      <ViewLink to={{ tab: 'preview' }} className="font-medium underline">
        Show the earlier version
      </ViewLink>
    </NoticeStrip>
  );
}
