import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import {
  Archive,
  ChevronRight,
  CircleAlert,
  Ellipsis,
  LayoutGrid,
  ListChecks,
  Lock,
  type LucideIcon,
  Plug,
  ScrollText,
  Users,
} from 'lucide-react';
import Link from 'next/link';
import { usePathname } from 'next/navigation';
import type { ReactNode } from 'react';
import { AccountMenu } from '@/components/account/account-menu';
import { useMe } from '@/components/account/signed-in';
import { folderPath } from '@/lib/client/address';
import { bucketsQuery, connectionsQuery } from '@/lib/client/queries';
import { whyForbidden } from '@/lib/model/access';

const mostBuckets = 40;
const adminPages = [
  { href: '/connections', icon: Plug, label: 'Connections' },
  { href: '/team', icon: Users, label: 'Team' },
  { href: '/audit', icon: ScrollText, label: 'Audit' },
];

function SidebarLink({
  href,
  icon: Icon,
  blockedBy,
  children,
}: {
  href: string;
  icon: LucideIcon;
  /** Why its page will not open. The link still leads there, where that is said in full. */
  blockedBy?: string;
  children: string;
}): ReactNode {
  const current = `${usePathname()}/`.startsWith(`${href}/`);
  return (
    <Link
      href={href}
      prefetch={false}
      title={blockedBy}
      aria-current={current ? 'page' : undefined}
      className="group flex h-8 items-center gap-2.5 rounded-[5px] px-2 text-[13px] text-secondary -outline-offset-2 hover:bg-hover aria-[current]:bg-hover aria-[current]:font-medium aria-[current]:text-content"
    >
      <Icon className="text-muted group-aria-[current]:text-accent" />
      <span className="truncate">{children}</span>
      {blockedBy && <Lock className="ml-auto size-3! text-muted" />}
    </Link>
  );
}

function ConnectionLinks({ connection }: { connection: string }): ReactNode {
  const { data: buckets, error, hasNextPage } = useInfiniteQuery(bucketsQuery(connection));
  const onBucketsPage = `/#connection-${connection}`;
  return (
    <details open className="group/connection mt-3">
      <summary className="flex h-7 list-none items-center gap-1 rounded-[5px] px-2 text-xs font-medium text-muted -outline-offset-2 hover:text-content">
        <span className="truncate">{connection}</span>
        <ChevronRight className="size-3 group-open/connection:rotate-90" />
      </summary>
      {buckets?.slice(0, mostBuckets).map(({ name }) => (
        <SidebarLink key={name} href={folderPath({ connection, bucket: name })} icon={Archive}>
          {name}
        </SidebarLink>
      ))}
      {(hasNextPage || (buckets && buckets.length > mostBuckets)) && (
        <SidebarLink href={onBucketsPage} icon={Ellipsis}>
          More buckets
        </SidebarLink>
      )}
      {error && !buckets && (
        <SidebarLink href={onBucketsPage} icon={CircleAlert}>
          Cannot list buckets
        </SidebarLink>
      )}
      {buckets?.length === 0 && !hasNextPage && (
        <p className="px-2 py-1.5 text-xs text-muted">No buckets yet</p>
      )}
    </details>
  );
}

export function Sidebar({ onNavigate }: { onNavigate: () => void }): ReactNode {
  const { data: connections } = useQuery(connectionsQuery);
  const notAdmin = whyForbidden(useMe().access, 'console:manage', {});
  return (
    <>
      <nav
        aria-label="Main"
        className="flex min-h-0 flex-1 flex-col"
        onClick={({ target }) => target instanceof Element && target.closest('a') && onNavigate()}
      >
        <div className="min-h-0 flex-1 overflow-y-auto px-2 py-1">
          <SidebarLink href="/" icon={LayoutGrid}>
            All buckets
          </SidebarLink>
          {connections?.map(({ id }) => (
            <ConnectionLinks key={id} connection={id} />
          ))}
        </div>
        <div className="p-2">
          <SidebarLink href="/jobs" icon={ListChecks}>
            Jobs
          </SidebarLink>
          {adminPages.map(({ label, ...page }) => (
            <SidebarLink key={label} {...page} blockedBy={notAdmin}>
              {label}
            </SidebarLink>
          ))}
        </div>
      </nav>
      <div className="border-t p-2">
        <AccountMenu onNavigate={onNavigate} />
      </div>
    </>
  );
}
