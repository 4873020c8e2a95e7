'use client';

import { QueryCache, QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { ThemeProvider } from 'next-themes';
import { type ReactNode, useState } from 'react';
import { forgetBucket } from '@/components/context/forget-bucket';
import { Toasts } from '@/components/ui/overlay/toasts';
import { ConsoleUnreachableError } from '@/lib/client/api';
import { isMissingBucket } from '@/lib/model/problem';

function newQueryClient(): QueryClient {
  const queryClient: QueryClient = new QueryClient({
    queryCache: new QueryCache({
      onError(error, query) {
        const [group, connection, bucket, part] = query.queryKey;
        const isOfBucket = (group === 'bucket' || group === 'contents') && typeof connection === 'string';
        if (!isOfBucket || typeof bucket !== 'string' || !isMissingBucket(error)) return;
        forgetBucket(queryClient, { connection, bucket });
        // After other failures a folder keeps its rows. These files no longer exist.
        if (part === 'folder') query.setState({ data: undefined });
      },
    }),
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
  return queryClient;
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
