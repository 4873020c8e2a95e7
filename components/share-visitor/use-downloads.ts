import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { withLocalTimes } from '@/components/ui/time';
import { isProblem } from '@/lib/model/problem';
import type { CountedDownload, Shared } from '@/lib/model/schemas/share';
import { shareStatusQuery } from './queries';

export interface VisitorDownloads {
  left: number | null;
  /** Why the latest download was refused or broke off, or why the link has stopped working. */
  failure?: string;
  /** Downloads the stored bytes of a file that could not be decoded. */
  startRaw?: () => void;
  /** A download of this file that was counted for this browser and is not finished. */
  counted: (path: string) => CountedDownload | undefined;
  start: (url: string) => void;
  refresh: () => void;
}

const pollMs = { atFirst: 700, later: 5000, whenIdle: 30_000 };
const firstPollsMs = 15_000;

const randomId = (): string =>
  [...crypto.getRandomValues(new Uint32Array(4))].map((part) => part.toString(16).padStart(8, '0')).join('');

/** The browser saves the file and tells the page nothing, so the page asks the console how the download is going. */
export function useDownloads(token: string, shared: Shared): VisitorDownloads {
  const [attempt, setAttempt] = useState<{ id: string; url: string; startedAt: number }>();
  const isLimited = shared.downloadsLeft !== null;
  const { data, error, isPlaceholderData, refetch } = useQuery({
    ...shareStatusQuery(token, attempt?.id),
    enabled: isLimited || attempt !== undefined,
    refetchInterval: ({ state }) => {
      if (isProblem(state.error, 'gone', 'unauthenticated', 'forbidden')) return false;
      if (!attempt || (state.data?.attempt?.state ?? 'running') !== 'running')
        return isLimited && pollMs.whenIdle;
      return Date.now() - attempt.startedAt < firstPollsMs ? pollMs.atFirst : pollMs.later;
    },
  });
  const reason = isPlaceholderData ? undefined : data?.attempt?.reason;
  const statusProblem = isProblem(error, 'unauthenticated')
    ? 'The password of this link has changed. Enter the new one, and then download again.'
    : error && withLocalTimes(error.message);
  const [left, setLeft] = useState(shared.downloadsLeft);
  if (data && data.downloadsLeft !== left) setLeft(data.downloadsLeft);
  const start = (url: string, raw = false): void => {
    const id = randomId();
    const address = new URL(url, location.href);
    address.searchParams.set('attempt', id);
    if (raw) address.searchParams.set('raw', 'true');
    Object.assign(document.createElement('a'), { href: address.href, download: '' }).click();
    setAttempt({ id, url, startedAt: Date.now() });
  };
  return {
    left,
    failure: statusProblem ?? (reason && `The download failed. ${reason}`),
    startRaw:
      attempt && reason && data?.attempt?.state === 'damaged' ? () => start(attempt.url, true) : undefined,
    counted: (path) => data?.counted.find((counted) => counted.path === path),
    start,
    refresh: () => void refetch(),
  };
}
