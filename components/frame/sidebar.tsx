import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { Archive, ChevronRight, CircleAlert, Ellipsis, Lock, Star } from 'lucide-react';
import Link from 'next/link';
import { usePathname } from 'next/navigation';
import type { ReactNode } from 'react';
import { useMe } from '@/components/context/current-user';
import { keyLabel } from '@/components/context/key-label';
import { bucketsQuery, connectionsQuery } from '@/components/context/queries';
import { favouritesQuery } from '@/components/folder/queries';
import { folderPath } from '@/lib/client/address';
import { AccountMenu } from './account-menu';
import { type ConsolePage, pagesFor } from './pages';

const maxBuckets = 40;
function SidebarLink({ href, icon: Icon, blockedBy, label }: ConsolePage): ReactNode {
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
      <span className="truncate">{label}</span>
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
      {buckets?.slice(0, maxBuckets).map(({ name }) => (
        <SidebarLink key={name} href={folderPath({ connection, bucket: name })} icon={Archive} label={name} />
      ))}
      {(hasNextPage || (buckets && buckets.length > maxBuckets)) && (
        <SidebarLink href={onBucketsPage} icon={Ellipsis} label="More buckets" />
      )}
      {error && !buckets && (
        <SidebarLink href={onBucketsPage} icon={CircleAlert} label="Cannot list buckets" />
      )}
      {buckets?.length === 0 && !hasNextPage && (
        <p className="px-2 py-1.5 text-xs text-muted">No buckets yet</p>
      )}
    </details>
  );
}

export function Sidebar({ onNavigate }: { onNavigate: () => void }): ReactNode {
  const { data: connections } = useQuery(connectionsQuery);
  const { data: favourites = [] } = useQuery(favouritesQuery);
  const [home, ...pages] = pagesFor(useMe().access);
  return (
    <>
      <nav
        aria-label="Main"
        className="flex min-h-0 flex-1 flex-col"
        onClick={({ target }) => target instanceof Element && target.closest('a') && onNavigate()}
      >
        <div className="min-h-0 flex-1 overflow-y-auto px-2 py-1">
          <SidebarLink {...home} />
          {favourites.length > 0 && (
            <div role="group" aria-label="Favourites" className="mt-3">
              {favourites.map((place) => (
                <SidebarLink
                  key={folderPath(place, place)}
                  href={folderPath(place, place)}
                  icon={Star}
                  label={place.prefix ? `${keyLabel(place.prefix)}/` : place.bucket}
                />
              ))}
            </div>
          )}
          {connections?.map(({ id }) => (
            <ConnectionLinks key={id} connection={id} />
          ))}
        </div>
        <div className="p-2">
          {pages.map((page) => (
            <SidebarLink key={page.href} {...page} />
          ))}
        </div>
      </nav>
      <div className="border-t p-2">
        <AccountMenu onNavigate={onNavigate} />
      </div>
    </>
  );
}
