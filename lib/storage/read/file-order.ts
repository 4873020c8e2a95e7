import { compareKeys } from '@/lib/model/keys';
import type { ListedVersion, VersionPage, VersionQuery } from './listings/version-page';

// SeaweedFS fills a page in the order of its own files, and only then sorts it by key. It keeps the versions of `a` in
// a directory `a.versions`, which comes after `a/…` and `a-1`. And `a/…` comes before `a-1`, although its keys sort
// later. So a page that is cut short can lack keys that sort before its last one, and the next page skips them too.

type List = (query: VersionQuery) => Promise<VersionPage>;

const versionsSuffix = '.versions';
const isBefore = (a: string, b: string): boolean => compareKeys(a, b) < 0;

/** The entries of the page that sort before `start`, followed by `rest`. The listing goes on after them. */
function endingWith(page: VersionPage, start: string, rest: Omit<VersionPage, 'next'>): VersionPage {
  const versions = [...page.versions.filter(({ key }) => isBefore(key, start)), ...rest.versions];
  const folders = [...page.folders.filter((folder) => isBefore(folder, start)), ...rest.folders];
  const [version, folder = ''] = [versions.at(-1), folders.at(-1)];
  const next =
    version && isBefore(folder, version.key)
      ? { key: version.key, versionId: version.versionId }
      : { key: folder };
  return { versions, folders, next };
}

/** The next entries of exactly this key, if the page lacks any of them. */
async function missingHistory(
  list: List,
  query: VersionQuery,
  page: VersionPage,
  key: string,
): Promise<ListedVersion[] | undefined> {
  const { after, limit } = query;
  if (after && (isBefore(key, after.key) || (key === after.key && after.versionId === undefined)))
    return undefined;
  const own = await list({ prefix: key + versionsSuffix, after, limit });
  const entries = own.versions.filter((entry) => entry.key === key);
  const listed = page.versions.filter((entry) => entry.key === key);
  const isIn = (others: ListedVersion[], entry: ListedVersion): boolean =>
    others.some(({ versionId }) => versionId === entry.versionId);
  if (entries.every((entry) => isIn(listed, entry))) return undefined;
  if (own.next?.key === key) return entries;
  // A null version is a plain file, which comes before everything else that begins with its name.
  const plain = listed.filter((entry) => entry.versionId === 'null' && !isIn(entries, entry));
  return after?.key === key || entries.some(({ latest }) => latest)
    ? [...entries, ...plain.map((entry) => ({ ...entry, latest: false }))]
    : [...plain, ...entries];
}

/** The prefixes such as `a-` and `a.` that are in use, and that sort before the folder `a/`. */
async function prefixesBeforeFolder(list: List, { after }: VersionQuery, name: string): Promise<string[]> {
  if (after && !isBefore(after.key, `${name}/`)) return [];
  const start = after && isBefore(name, after.key) ? after.key : name;
  const { versions, folders } = await list({
    prefix: name,
    delimiter: '/',
    after: { key: start },
    limit: 1000,
  });
  const prefixes = [start, ...versions.map(({ key }) => key), ...folders].map((key) =>
    key.slice(0, name.length + 1),
  );
  return [...new Set(prefixes)]
    .filter((prefix) => prefix !== name && isBefore(prefix, `${name}/`))
    .sort(compareKeys);
}

/** Lists a page that lacks nothing before its last entry. It may be shorter than storage's own. */
export async function listWithoutGaps(list: List, query: VersionQuery): Promise<VersionPage> {
  const page = await list(query);
  const last = page.next?.key;
  if (last === undefined) return page;
  for (let length = Math.max(query.prefix.length, 1); length <= last.length; length++) {
    const [name, following = ''] = [last.slice(0, length), last[length]];
    if (following > '/' || name.endsWith('/')) continue;
    const versions = await missingHistory(list, query, page, name);
    if (versions) return endingWith(page, name, { versions, folders: [] });
    if (following !== '/') continue;
    for (const prefix of await prefixesBeforeFolder(list, query, name)) {
      const rest = await listWithoutGaps(list, { ...query, prefix });
      if (rest.versions.length + rest.folders.length > 0) return endingWith(page, prefix, rest);
    }
  }
  return page;
}
