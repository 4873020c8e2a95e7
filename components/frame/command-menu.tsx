import { useQueries, useQuery, useQueryClient } from '@tanstack/react-query';
import clsx from 'clsx';
import { Command as Cmdk } from 'cmdk';
import { Archive, CornerDownRight, File, History, Keyboard, Search, Star } from 'lucide-react';
import { useParams, useRouter } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { useMe } from '@/components/context/current-user';
import { keyLabel } from '@/components/context/key-label';
import { type Command, pageCommands } from '@/components/context/page-commands';
import { connectionsQuery } from '@/components/context/queries';
import { readRecents, type Recent } from '@/components/context/recents';
import { favouritesQuery } from '@/components/folder/queries';
import { resolvePath } from '@/components/folder/resolve-path';
import { toastError } from '@/components/ui/error-view';
import { type BucketRef, folderPath, keyPath, searchPath } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { fold } from '@/lib/model/indexing/name-match';
import { parentOf, visibleText } from '@/lib/model/keys';
import { pagesFor } from './pages';
import { useFileMatches } from './use-file-matches';

const maxPerGroup = 12;

const placeLabel = ({ connection, bucket, prefix, key }: Recent): string =>
  visibleText(`${connection}/${bucket}/${key ?? prefix}`);

function useBuckets(): BucketRef[] {
  const connections = useQuery(connectionsQuery).data ?? [];
  const queries = connections.map(({ id: connection }) => ({
    queryKey: ['buckets', connection, 'names'],
    queryFn: async () => {
      const { entries } = await api('GET /connections/{connection}/buckets', { params: { connection } });
      return entries.map(({ name }) => ({ connection, bucket: name }));
    },
  }));
  return useQueries({ queries }).flatMap(({ data }) => data ?? []);
}

export function CommandMenu({ onClose, onHelp }: { onClose: () => void; onHelp: () => void }): ReactNode {
  const { id, access } = useMe();
  const router = useRouter();
  const queryClient = useQueryClient();
  const { connection, bucket } = useParams<Partial<BucketRef>>();
  const open = connection && bucket ? { connection, bucket } : undefined;
  const [typed, setTyped] = useState('');
  const [opener] = useState(() => document.activeElement);
  const [here] = useState(pageCommands);
  const [recents] = useState(() => readRecents(id));
  const favourites = useQuery(favouritesQuery).data ?? [];
  const buckets = useBuckets();
  const place = (icon: Command['icon'], at: Recent): Command => ({
    label: placeLabel(at),
    icon,
    run: () => router.push(folderPath(at, at)),
  });
  const words = fold(typed).split(' ');
  const matching = (commands: Command[]): Command[] =>
    commands.filter(({ label }) => words.every((word) => fold(label).includes(word))).slice(0, maxPerGroup);
  const goToPath: Command = {
    label: `Go to ${visibleText(typed)}`,
    icon: CornerDownRight,
    run: () => void resolvePath(queryClient, typed, open).then((path) => router.push(path), toastError),
  };
  const search = (where: string, place?: BucketRef): Command => ({
    label: `Search ${where} for ${visibleText(typed)}`,
    icon: Search,
    run: () => router.push(searchPath(typed, place)),
  });
  const files = useFileMatches(typed, open).map((file): Command => ({
    label: keyLabel(file.key),
    detail: placeLabel({ ...file, key: undefined, prefix: parentOf(file.key) }),
    icon: File,
    run: () => router.push(keyPath(file, file.key)),
  }));
  const groups: Record<string, Command[]> = {
    Favourites: matching(favourites.map((at) => place(Star, at))),
    Recent: matching(recents.map((at) => place(at.key ? File : History, at))).slice(0, 5),
    Actions: matching(here),
    Buckets: matching(buckets.map((at) => place(Archive, { ...at, prefix: '' }))),
    Pages: matching([
      ...pagesFor(access).map(({ href, ...page }) => ({ ...page, run: () => router.push(href) })),
      { label: 'Keyboard shortcuts', icon: Keyboard, run: onHelp },
    ]),
    Files: files,
    Path: typed && (open || /^s3:\/\/./i.test(typed)) ? [goToPath] : [],
    Search: typed ? [...(open ? [search(open.bucket, open)] : []), search('all buckets')] : [],
  };
  const close = (): void => {
    onClose();
    requestAnimationFrame(
      () => document.activeElement === document.body && opener instanceof HTMLElement && opener.focus(),
    );
  };
  return (
    <Cmdk.Dialog
      open
      loop
      vimBindings={false}
      shouldFilter={false}
      label="Command menu"
      onOpenChange={close}
      overlayClassName="fixed inset-0 z-40 bg-scrim"
      contentClassName="fixed inset-x-3 top-[12vh] z-40 mx-auto max-w-xl overlay outline-none"
    >
      <div className="flex items-center gap-2.5 border-b px-3.5">
        <Search className="text-muted" />
        <Cmdk.Input
          value={typed}
          onValueChange={setTyped}
          placeholder="Find a bucket, an action or a file, or paste a path"
          className="h-11 min-w-0 flex-1 outline-none! placeholder:text-muted"
        />
      </div>
      <Cmdk.List className="max-h-[60vh] scroll-py-1 overflow-y-auto p-1">
        <Cmdk.Empty className="px-3 py-6 text-center text-secondary">Nothing matches.</Cmdk.Empty>
        {Object.entries(groups).map(
          ([heading, commands]) =>
            commands.length > 0 && (
              <Cmdk.Group
                key={heading}
                heading={<span className="block px-2.5 py-1.5 eyebrow">{heading}</span>}
              >
                {commands.map(({ label, detail, icon: Icon, blockedBy, run }) => (
                  <Cmdk.Item
                    key={`${label} ${detail ?? ''}`}
                    value={`${heading} ${label} ${detail ?? ''}`}
                    className={clsx(
                      'flex min-h-8 cursor-pointer items-center gap-2.5 rounded-sm px-2.5 text-[13px] aria-selected:bg-hover',
                      blockedBy && 'cursor-not-allowed! text-muted',
                    )}
                    onSelect={() => blockedBy ?? (close(), run())}
                  >
                    <Icon className="text-muted" />
                    <bdi className={clsx('whitespace-pre', blockedBy ? 'shrink-0' : 'truncate')}>{label}</bdi>
                    {detail && (
                      <bdi className="ml-auto min-w-16 shrink-9 truncate text-xs text-muted">{detail}</bdi>
                    )}
                    {blockedBy && <span className="ml-auto py-1 text-right text-xs">{blockedBy}</span>}
                  </Cmdk.Item>
                ))}
              </Cmdk.Group>
            ),
        )}
      </Cmdk.List>
    </Cmdk.Dialog>
  );
}
