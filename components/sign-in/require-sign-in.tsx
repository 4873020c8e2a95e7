import { useQuery } from '@tanstack/react-query';
import { usePathname, useRouter } from 'next/navigation';
import { type ReactNode, useEffect } from 'react';
import { MeContext } from '@/components/context/current-user';
import { meQuery } from '@/components/context/queries';
import { ErrorView } from '@/components/ui/error-view';
import { StandalonePage } from '@/components/ui/layout/standalone-page';
import { Skeleton } from '@/components/ui/loaded';
import { Logo } from '@/components/ui/logo';
import { isProblem } from '@/lib/model/problem';
import { CodePrompt } from './code-prompt';
import { SignInAgain } from './sign-in-again';

/** Redirects to the sign-in page if there is no session. If the session expires later, a dialog opens over the page. */
export function RequireSignIn({ children }: { children: ReactNode }): ReactNode {
  const { data: me, error, refetch } = useQuery(meQuery);
  const router = useRouter();
  const pathname = usePathname();
  const signedOut = !me && isProblem(error, 'unauthenticated');
  useEffect(() => {
    if (!signedOut) return;
    const next = pathname + location.search;
    router.replace(next === '/' ? '/sign-in' : `/sign-in?${new URLSearchParams({ next }).toString()}`);
  }, [signedOut, router, pathname]);

  if (me) {
    return (
      <MeContext value={me}>
        {children}
        <SignInAgain me={me} />
        <CodePrompt />
      </MeContext>
    );
  }
  if (!error || signedOut)
    return (
      <div className="flex h-dvh max-md:flex-col">
        <div className="border-b bg-sunken md:w-58 md:border-r md:border-b-0">
          <div className="flex h-12 items-center pl-4 md:h-13">
            <Logo />
          </div>
        </div>
        <main className="flex-1 pt-13">
          <Skeleton />
        </main>
      </div>
    );
  return (
    <StandalonePage title="The console is not answering">
      <ErrorView error={error} onRetry={refetch} />
    </StandalonePage>
  );
}
