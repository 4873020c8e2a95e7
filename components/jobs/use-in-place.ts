import { useMutation, useQueryClient } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { useEffect, useRef, useState } from 'react';
import type { FormProps } from '@/components/ui/form/form';
import { NamesTakenError, runInPlace, type SmallRequest } from './run-in-place';

interface InPlace {
  mutation: FormProps['mutation'];
  /** The names that the last try found taken. The dialog shows them in place of an error. */
  taken: string[];
  forgetTaken: () => void;
}

/** The mutation of a dialog whose job runs in place. Closing the dialog before the job has started cancels it. */
export function useInPlace(
  request: () => SmallRequest,
  { onStarted, onDone }: { onStarted?: () => void; onDone?: () => void },
): InPlace {
  const [queryClient, router] = [useQueryClient(), useRouter()];
  const [taken, setTaken] = useState<string[]>([]);
  const isOpen = useRef(true);
  useEffect(() => {
    isOpen.current = true;
    return () => void (isOpen.current = false);
  }, []);
  const navigate = (path: string): void => router.push(path);
  const { mutate, isPending, error } = useMutation({
    mutationFn: () =>
      runInPlace({ queryClient, navigate, isWanted: () => isOpen.current, onDone }, request()),
    onSuccess: () => isOpen.current && onStarted?.(),
    onError: (refusal) => refusal instanceof NamesTakenError && setTaken(refusal.keys),
  });
  return {
    mutation: { mutate, isPending, error: error instanceof NamesTakenError ? null : error },
    taken,
    forgetTaken: () => setTaken([]),
  };
}
