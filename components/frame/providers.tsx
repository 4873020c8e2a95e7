'use client';

import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { ThemeProvider } from 'next-themes';
import { type ReactNode, useState } from 'react';
import { Toasts } from '@/components/ui/overlay/toasts';
import { ConsoleUnreachableError } from '@/lib/client/api';

function newQueryClient(): QueryClient {
  return new QueryClient({
    defaultOptions: {
      // The console may run on this machine, so requests are sent even when the browser reports being offline.
      queries: {
        networkMode: 'always',
        staleTime: 3000,
        retry: (failures, error) => error instanceof ConsoleUnreachableError && failures < 1,
      },
      mutations: { networkMode: 'always' },
    },
  });
}

export function Providers({ nonce, children }: { nonce?: string; children: ReactNode }): ReactNode {
  const [queryClient] = useState(newQueryClient);
  return (
    <ThemeProvider nonce={nonce} enableColorScheme={false}>
      <QueryClientProvider client={queryClient}>
        {children}
        <Toasts />
      </QueryClientProvider>
    </ThemeProvider>
  );
}
