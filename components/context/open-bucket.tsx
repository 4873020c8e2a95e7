import { type ComponentProps, createContext, type ReactNode, use } from 'react';
import { onPlainClick, useOptimisticSearch } from '@/components/ui/search-state';
import {
  appPath,
  type BucketRef,
  changedView,
  folderPath,
  type FolderView,
  parseFolderView,
} from '@/lib/client/address';
import { type Permission, whyForbidden } from '@/lib/model/access';
import type { BucketDetails } from '@/lib/model/schemas/bucket';
import { useMe } from './current-user';

export interface OpenBucket {
  bucket: BucketRef;
  details: BucketDetails;
  view: FolderView;
  /** Changes part of the address, without asking the server for the page again. */
  go: (change: Partial<FolderView>, how?: 'push' | 'replace') => void;
  /** Why the user lacks this permission on a key or prefix of the bucket. Undefined if it is allowed. */
  whyNotAllowed: (permission: Permission, path: string) => string | undefined;
}

const OpenBucketContext = createContext<OpenBucket | undefined>(undefined);

export function useOpenBucket(): OpenBucket {
  const open = use(OpenBucketContext);
  if (!open) throw new Error('useOpenBucket needs OpenBucketProvider above it.');
  return open;
}

export function OpenBucketProvider({
  bucket,
  details,
  children,
}: Pick<OpenBucket, 'bucket' | 'details'> & { children: ReactNode }): ReactNode {
  const { access } = useMe();
  const [search, syncSearch] = useOptimisticSearch();

  const open: OpenBucket = {
    bucket,
    details,
    view: parseFolderView(search),
    go(change, how = 'push') {
      // A change that finishes after the user has left this page must not navigate back to it.
      if (location.pathname !== appPath(folderPath(bucket))) return;
      const view = changedView(parseFolderView(new URLSearchParams(location.search)), change);
      const address = appPath(folderPath(bucket, view));
      if (address === location.pathname + location.search) return;
      history[`${how}State`](null, '', address);
      syncSearch();
    },
    whyNotAllowed: (permission, path) => whyForbidden(access, permission, { ...bucket, path }),
  };
  return <OpenBucketContext value={open}>{children}</OpenBucketContext>;
}

export const closedPanel = { key: undefined, tab: undefined, version: undefined, compare: undefined };

export function intoFolder(prefix: string): Partial<FolderView> {
  return { ...closedPanel, prefix, filter: undefined };
}

/** A real link to another view of the open bucket, so that it can be copied or opened in a new tab. */
export function ViewLink({ to, ...rest }: { to: Partial<FolderView> } & ComponentProps<'a'>): ReactNode {
  const { bucket, view, go } = useOpenBucket();
  return (
    <a
      {...rest}
      href={appPath(folderPath(bucket, changedView(view, to)))}
      onClick={onPlainClick(() => go(to))}
    />
  );
}
