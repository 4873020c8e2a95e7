import { useInfiniteQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { Archive, ChevronRight, Folder } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { keyLabel } from '@/components/context/key-label';
import { contentsKey } from '@/components/context/queries';
import { useAutoPaging } from '@/components/ui/table/paging';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { joinPages, paged } from '@/lib/client/paging';

interface TreeProps {
  bucket: BucketRef;
  chosen: string;
  onChoose: (prefix: string) => void;
}

/** Each step shows this many more subfolders, and reads at most this many more pages to find them among the files. */
const step = { folders: 200, pages: 10 };
const noteClass = 'flex min-h-7 items-center pl-7 text-xs text-muted';

function Subfolders({ prefix, ...tree }: TreeProps & { prefix: string }): ReactNode {
  const { bucket: params } = tree;
  const [steps, setSteps] = useState(1);
  const listing = useInfiniteQuery({
    queryKey: [...contentsKey(params), 'subfolders', prefix],
    queryFn: async ({ pageParam: cursor, signal }) => {
      const page = await api('GET /connections/{connection}/buckets/{bucket}/objects', {
        params,
        query: { prefix, cursor },
        signal,
      });
      return { ...page, entries: page.entries.filter(({ kind }) => kind === 'folder') };
    },
    ...paged,
    staleTime: 30_000,
  });
  const { data = { pages: [] }, error, isFetching, hasNextPage } = listing;
  const [folders, shown] = [joinPages(data), steps * step.folders];
  useAutoPaging(listing, folders.length < shown && data.pages.length < steps * step.pages);
  return (
    <ul className="pl-4">
      {folders.slice(0, shown).map(({ key }) => (
        <Branch key={key} {...tree} prefix={key} />
      ))}
      {error ? (
        <li className={clsx(noteClass, 'text-danger!')}>{error.message}</li>
      ) : isFetching ? (
        <li className={noteClass}>Loading…</li>
      ) : hasNextPage || folders.length > shown ? (
        <li className={noteClass}>
          <button type="button" className="h-6 font-medium text-accent" onClick={() => setSteps(steps + 1)}>
            Look for more folders
          </button>
        </li>
      ) : (
        folders.length === 0 && <li className={noteClass}>No subfolders</li>
      )}
    </ul>
  );
}

function Branch({ prefix, ...tree }: TreeProps & { prefix: string }): ReactNode {
  const { bucket, chosen, onChoose } = tree;
  const [isOpen, setOpen] = useState(chosen.startsWith(prefix));
  const name = prefix ? keyLabel(prefix) : bucket.bucket;
  return (
    <li>
      <div className="flex items-center">
        <button
          type="button"
          aria-label={`Subfolders of ${name}`}
          aria-expanded={isOpen}
          className="grid size-7 shrink-0 place-items-center rounded-sm text-muted -outline-offset-2 hover:text-content"
          onClick={() => setOpen(!isOpen)}
        >
          <ChevronRight className={clsx('size-3.5', isOpen && 'rotate-90')} />
        </button>
        <button
          type="button"
          aria-pressed={chosen === prefix}
          className="flex h-7 min-w-24 flex-1 items-center gap-2 rounded-sm px-1.5 -outline-offset-2 hover:bg-hover aria-pressed:bg-accent-soft aria-pressed:font-medium"
          onClick={() => (onChoose(prefix), setOpen(true))}
        >
          {prefix ? <Folder className="fill-accent/15 text-accent" /> : <Archive className="text-muted" />}
          <bdi className="truncate whitespace-pre">{name}</bdi>
        </button>
      </div>
      {isOpen && <Subfolders {...tree} prefix={prefix} />}
    </li>
  );
}

/** The folders of a bucket, to pick one. A folder is listed when it is opened. */
export function FolderTree(tree: TreeProps): ReactNode {
  return (
    <ul aria-label="Folders" className="h-44 overflow-auto rounded-md border p-1 text-[13px]">
      <Branch {...tree} prefix="" />
    </ul>
  );
}
