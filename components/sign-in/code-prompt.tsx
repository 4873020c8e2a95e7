import { type ReactNode, useState } from 'react';
import { useApiEvent } from '@/components/context/use-api-event';
import { onDemand } from '@/components/ui/on-demand';
import type { CodeRequest } from '@/lib/client/api';

const CodeDialog = onDemand(async () => (await import('./code-dialog')).CodeDialog, null);

/** Opens over the current page when a request needs a one-time code. The request is then repeated with the code. */
export function CodePrompt(): ReactNode {
  const [[request], setRequests] = useState<CodeRequest[]>([]);
  useApiEvent('code', (event) =>
    setRequests((waiting) => [...waiting, (event as CustomEvent<CodeRequest>).detail]),
  );
  if (!request) return null;
  const answer = (code?: string): void => {
    request.answer(code);
    setRequests((waiting) => waiting.filter((other) => other !== request));
  };
  return <CodeDialog problem={request.problem} answer={answer} />;
}
