import { Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { EmptyState } from '@/components/ui/empty-state';
import { PageHeader } from '@/components/ui/layout/page-header';
import { LinkButton } from '@/components/ui/link-button';
import type { BucketRef } from '@/lib/client/address';
import { grantsInside, type Permission, whyForbidden } from '@/lib/model/access';
import { visibleText } from '@/lib/model/keys';
import { AccessDenied } from './access-denied';
import { BucketHeading } from './bucket-heading';
import { type BucketTab, BucketTabs, tabPath } from './bucket-tabs';
import { useMe } from './current-user';

interface BucketShellProps {
  bucket: BucketRef;
  prefix?: string;
  current: Exclude<BucketTab, 'files'>;
  /** The page's heading, for screen readers. */
  title: string;
  /** The permission that the page needs on the prefix. Without it, the reason replaces the content and the actions. */
  needs?: Permission;
  /** The address of this page for another folder, if the page is not the first one of its tab. */
  pathFor?: (prefix: string) => string;
  actions?: ReactNode;
  children: ReactNode;
}

/** The header and the tabs around each page of a bucket, other than its file list. */
export function BucketShell({
  bucket,
  prefix = '',
  current,
  title,
  needs,
  pathFor = (folder) => tabPath(bucket, current, folder),
  actions,
  children,
}: BucketShellProps): ReactNode {
  const { access } = useMe();
  const whyNot = (path: string): string | undefined =>
    needs && whyForbidden(access, needs, { ...bucket, path });
  const refusal = whyNot(prefix);
  const allowedFolders = new Set(
    grantsInside(access, { ...bucket, path: prefix }).flatMap((grant) =>
      grant.prefix && !whyNot(grant.prefix) ? [grant.prefix] : [],
    ),
  );
  return (
    <>
      <PageHeader actions={!refusal && actions}>
        <BucketHeading bucket={bucket} prefix={prefix} title={title} pathFor={pathFor} />
      </PageHeader>
      <BucketTabs bucket={bucket} prefix={prefix} current={current} />
      {!refusal ? (
        children
      ) : allowedFolders.size === 0 ? (
        <AccessDenied reason={refusal} />
      ) : (
        <EmptyState
          icon={Lock}
          text={`Your role does not cover this whole ${prefix ? 'folder' : 'bucket'}. You can open this page for the following folders.`}
        >
          {[...allowedFolders].map((folder) => (
            <LinkButton key={folder} href={pathFor(folder)} className="max-w-full">
              <bdi className="truncate">{visibleText(folder)}</bdi>
            </LinkButton>
          ))}
        </EmptyState>
      )}
    </>
  );
}
