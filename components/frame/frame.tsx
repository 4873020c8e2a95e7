'use client';

import clsx from 'clsx';
import { Menu as MenuIcon, X } from 'lucide-react';
import Link from 'next/link';
import { type ReactNode, useState } from 'react';
import { useMe } from '@/components/context/current-user';
import { useApiEvent } from '@/components/context/use-api-event';
import { useRunningJobs } from '@/components/jobs/use-running-jobs';
import { RequireSignIn } from '@/components/sign-in/require-sign-in';
import { Button } from '@/components/ui/button';
import { Logo } from '@/components/ui/logo';
import { toastWarning } from '@/components/ui/overlay/toasts';
import { UploadTray } from '@/components/uploads/upload-tray';
import { UploadsProvider } from '@/components/uploads/uploads-provider';
import { CommandsButton } from './commands-button';
import { Sidebar } from './sidebar';

function showWarning(event: Event): void {
  if (event instanceof CustomEvent) toastWarning(String(event.detail));
}

/** The layout around every signed-in page. It stays mounted during navigation, so uploads continue. */
export function Frame({ children }: { children: ReactNode }): ReactNode {
  return (
    <RequireSignIn>
      <Layout>{children}</Layout>
    </RequireSignIn>
  );
}

function Layout({ children }: { children: ReactNode }): ReactNode {
  const { id } = useMe();
  const jobs = useRunningJobs();
  const [menuOpen, setMenuOpen] = useState(false);
  useApiEvent('warning', showWarning);
  return (
    <UploadsProvider sender={id}>
      <div className="flex h-dvh flex-col overflow-hidden md:flex-row">
        <aside
          aria-label="Sidebar"
          className={clsx(
            'flex min-h-0 shrink-0 flex-col border-b bg-sunken md:w-58 md:border-r md:border-b-0',
            menuOpen && 'max-md:flex-1',
          )}
        >
          <a href="#page" className="fixed -top-20 left-2 z-50 overlay px-3 py-2 focus:top-2">
            Skip to the page
          </a>
          <div className="flex h-12 shrink-0 items-center justify-between pr-2.5 pl-4 md:h-13">
            <Link href="/" prefetch={false} className="flex rounded-sm" onClick={() => setMenuOpen(false)}>
              <Logo />
            </Link>
            <CommandsButton />
            <Button
              tone="quiet"
              icon={menuOpen ? X : MenuIcon}
              label="Menu"
              aria-expanded={menuOpen}
              className="md:hidden"
              onClick={() => setMenuOpen(!menuOpen)}
            />
          </div>
          <div className={clsx('flex min-h-0 flex-1 flex-col', !menuOpen && 'max-md:hidden')}>
            <Sidebar onNavigate={() => setMenuOpen(false)} />
          </div>
        </aside>
        <div className={clsx('flex min-h-0 min-w-0 flex-1 flex-col', menuOpen && 'max-md:hidden')}>
          <main id="page" tabIndex={-1} className="flex min-h-0 flex-1 flex-col outline-none">
            {children}
          </main>

          <UploadTray jobs={jobs} />
        </div>
      </div>
    </UploadsProvider>
  );
}
