import { type ReactNode, useState } from 'react';
import { useApiEvent } from '@/components/context/use-api-event';
import { onDemand } from '@/components/ui/on-demand';
import type { CodeQuestion } from '@/lib/client/api';

const CodeDialog = onDemand(async () => (await import('./code-dialog')).CodeDialog, null);

/** Appears over whatever is open when a change takes a one-time code. The change then goes on by itself. */
export function CodePrompt(): ReactNode {
  const [[question], setQuestions] = useState<CodeQuestion[]>([]);
  useApiEvent('code', (event) =>
    setQuestions((waiting) => [...waiting, (event as CustomEvent<CodeQuestion>).detail]),
  );
  if (!question) return null;
  const answer = (code?: string): void => {
    question.answer(code);
    setQuestions((waiting) => waiting.filter((other) => other !== question));
  };
  return <CodeDialog problem={question.problem} answer={answer} />;
}
