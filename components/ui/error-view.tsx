import type { ReactNode } from 'react';
import { toast } from 'sonner';
import { Button } from './button';
import { Notice } from './notice';

/** Any error. Details from storage are shown in a collapsed section. */
interface Failure extends Error {
  code?: string;
  storage?: { code?: string; status?: number; requestId?: string };
}

export function ErrorText({ error }: { error: Failure }): ReactNode {
  const { code, status, requestId } = error.storage ?? {};
  const facts = Object.entries({ Code: code, Status: status, 'Request id': requestId }).filter(
    ([, value]) => value,
  );
  return (
    <>
      <p className="wrap-anywhere">{error.message}</p>
      {facts.length > 0 && (
        <details className="text-xs text-secondary">
          <summary className="w-fit py-1">What storage answered</summary>
          <dl className="grid grid-cols-[auto_1fr] gap-x-3">
            {facts.map(([name, value]) => (
              <div key={name} className="contents">
                <dt>{name}</dt>
                <dd className="font-mono wrap-anywhere select-all">{value}</dd>
              </div>
            ))}
          </dl>
        </details>
      )}
    </>
  );
}

/** Retrying cannot fix these errors. */
const finalCodes = ['forbidden', 'not-found'];

interface ErrorViewProps {
  error: Failure;
  onRetry?: () => unknown;
  fallbackAction?: ReactNode;
}

export function ErrorView({ error, onRetry, fallbackAction }: ErrorViewProps): ReactNode {
  const retry = onRetry && (
    <Button small onClick={() => void onRetry()}>
      Try again
    </Button>
  );
  return (
    <Notice tone="danger" alert action={finalCodes.includes(error.code ?? '') ? fallbackAction : retry}>
      <ErrorText error={error} />
    </Notice>
  );
}

/** For an action that has no form to show its failure in. It stays until dismissed. */
export function toastError(error: Failure): void {
  toast.error(<ErrorText error={error} />, { duration: Infinity });
}
