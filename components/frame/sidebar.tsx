import { useInfiniteQuery } from '@tanstack/react-query';
import { Lock } from 'lucide-react';
import { usePathname } from 'next/navigation';
import type { ReactNode } from 'react';
import { useMe } from '@/components/context/current-user';
import { alertsQuery } from '@/components/dashboard/queries';
import { onDemand } from '@/components/ui/on-demand';
import { AccountMenu } from './account-menu';
import { pagesFor } from './pages';
import { SidebarLink } from './sidebar-link';

const SidebarBuckets = onDemand(
  async () => (await import('./sidebar-buckets')).SidebarBuckets,
  <div className="flex-1" />,
);

export function Sidebar({ onNavigate }: { onNavigate: () => void }): ReactNode {
  const [home, ...pages] = pagesFor(useMe().access);
  const path = `${usePathname()}/`;
  const { data: alerts = [], hasNextPage } = useInfiniteQuery(alertsQuery);
  const openAlerts = alerts.length > 0 ? `${alerts.length}${hasNextPage ? '+' : ''}` : undefined;
  return (
    <>
      <nav
        aria-label="Main"
        className="flex min-h-0 flex-1 flex-col overflow-y-auto"
        onClick={({ target }) => target instanceof Element && target.closest('a') && onNavigate()}
      >
        <div className="px-2 pt-1">
          <SidebarLink
            href={home.href}
            icon={home.icon}
            label={home.label}
            current={path === '//'}
            title={openAlerts && `Open alerts: ${openAlerts}`}
          >
            {openAlerts && (
              <span
                aria-hidden
                className="rounded-full bg-danger-soft px-1.5 text-xs font-medium text-danger"
              >
                {openAlerts}
              </span>
            )}
          </SidebarLink>
        </div>
        <SidebarBuckets />
        <div className="border-t p-2">
          {pages.map(({ blockedBy, ...page }) => (
            <SidebarLink
              key={page.href}
              {...page}
              title={blockedBy}
              current={path.startsWith(`${page.href}/`)}
            >
              {blockedBy && <Lock className="size-3! text-muted" />}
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
