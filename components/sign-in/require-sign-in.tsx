import { useQuery, useQueryClient } from '@tanstack/react-query';
import { usePathname, useRouter } from 'next/navigation';
import { type ReactNode, useEffect, useRef } from 'react';
import { MeContext } from '@/components/context/current-user';
import { meQuery } from '@/components/context/queries';
import { ErrorView } from '@/components/ui/error-view';
import { StandalonePage } from '@/components/ui/layout/standalone-page';
import { Skeleton } from '@/components/ui/loaded';
import { Logo } from '@/components/ui/logo';
import { isProblem } from '@/lib/model/problem';
import { CodePrompt } from './code-prompt';
import { SignInAgain } from './sign-in-again';

const accessCheckMs = 10_000;

/** Reloads the page's data when the user's access changes, since every list shows only what they may see. */
function useRefetchOnChange(access: object | undefined): void {
  const queryClient = useQueryClient();
  const previous = useRef(access);
  useEffect(() => {
    // The query keeps the same object for as long as its content is the same.
    if (previous.current && previous.current !== access)
      void queryClient.invalidateQueries({
        predicate: ({ queryKey }) => queryKey[0] !== meQuery.queryKey[0],
      });
    previous.current = access;
  }, [access, queryClient]);
}

/** Redirects to the sign-in page if there is no session. If the session expires later, a dialog opens over the page. */
export function RequireSignIn({ children }: { children: ReactNode }): ReactNode {
  const {
    data: me,
    error,
    refetch,
  } = useQuery({
    ...meQuery,
    // Asking again after a 401 would reopen a sign-in dialog that the user has closed.
    refetchInterval: ({ state }) => (isProblem(state.error, 'unauthenticated') ? false : accessCheckMs),
  });
  useRefetchOnChange(me?.access);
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
