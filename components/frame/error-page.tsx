'use client';

import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';

export function ErrorPage({ error, reset }: { error: Error; reset: () => void }): ReactNode {
  return (
    <div role="alert" className="pt-[12vh]">
      <h1 className="sr-only">This page failed</h1>
      <EmptyState
        icon={CircleAlert}
        text={`This page failed because of an error in Strata: ${error.message}`}
      >
        <Button tone="primary" onClick={reset}>
          Try again
        </Button>
        <Button onClick={() => location.reload()}>Reload</Button>
      </EmptyState>
    </div>
  );
}
