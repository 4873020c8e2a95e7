import { useQuery } from '@tanstack/react-query';
import { usePathname, useRouter } from 'next/navigation';
import { createContext, type ReactNode, use, useEffect } from 'react';
import { ErrorView } from '@/components/ui/error-view';
import { LonePage } from '@/components/ui/lone-page';
import type { Reply } from '@/lib/client/api';
import { meQuery } from '@/lib/client/queries';
import { isProblem } from '@/lib/model/problem';
import { CodePrompt } from './code-prompt';
import { SignInAgain } from './sign-in-again';

type Me = Reply<'GET /me'>;

const MeContext = createContext<Me | undefined>(undefined);

export function useMe(): Me {
  const me = use(MeContext);
  if (!me) throw new Error('useMe needs SignedIn above it.');
  return me;
}

/** Sends a stranger to the sign-in page. Someone whose sign-in ends later keeps the page and is asked in a dialog. */
export function SignedIn({ children }: { children: ReactNode }): ReactNode {
  const { data: me, error, refetch } = useQuery(meQuery);
  const router = useRouter();
  const pathname = usePathname();
  const stranger = !me && isProblem(error, 'unauthenticated');
  useEffect(() => {
    if (!stranger) return;
    const next = pathname + location.search;
    router.replace(next === '/' ? '/sign-in' : `/sign-in?${new URLSearchParams({ next }).toString()}`);
  }, [stranger, router, pathname]);

  if (me) {
    return (
      <MeContext value={me}>
        {children}
        <SignInAgain me={me} />
        <CodePrompt />
      </MeContext>
    );
  }
  if (!error || stranger) return <div className="h-dvh w-58 border-r bg-sunken max-md:hidden" />;
  return (
    <LonePage title="The console is not answering">
      <ErrorView error={error} onRetry={refetch} />
    </LonePage>
  );
}
