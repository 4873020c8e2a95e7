export const paged = {
  initialPageParam: undefined as string | undefined,
  getNextPageParam: (page: { cursor: string | null }): string | undefined => page.cursor ?? undefined,
};

export const joinPages = <Entry>({ pages }: { pages: { entries: Entry[] }[] }): Entry[] =>
  pages.flatMap((page) => page.entries);
