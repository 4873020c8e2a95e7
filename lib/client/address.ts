import { parentOf } from '@/lib/model/keys';

// A type, since an interface would not pass as a route's `params`.
export type BucketRef = { connection: string; bucket: string };

const objectTabs = ['preview', 'details', 'history', 'protection', 'edit', 'activity'] as const;
export type ObjectTab = (typeof objectTabs)[number];

/** The orders in which a whole list can be sorted. A leading minus means descending. */
export const listOrders = ['name', '-name', '-modified', 'modified', '-size', 'size'] as const;
export type ListOrder = (typeof listOrders)[number];

/** The API's parameters for an order. The short wait lets the page show how far the reading has come. */
export function sortParams<Order extends ListOrder>(
  order: Order | undefined,
): { sort?: Order extends `-${infer Field}` ? Field : Order; order?: 'asc' | 'desc'; wait?: number } {
  if (!order) return {};
  const sort = order.replace('-', '') as Order extends `-${infer Field}` ? Field : Order;
  return { sort, order: sort === order ? 'asc' : 'desc', wait: 0.5 };
}

/** Everything about a folder page that its address holds. */
export interface FolderView {
  prefix: string;
  /** A name prefix that storage filters the listing by. */
  filter?: string;
  deleted?: boolean;
  sort?: ListOrder;
  grid?: boolean;
  /** The cursor of the first row, for a page far into a very large folder. */
  from?: string;
  /** The time that the folder is rewound to. */
  at?: string;
  /** Shows the changes from `at` until `until` or now, in place of the folder's rows. */
  changes?: boolean;
  until?: string;
  /** The object that is open in the panel. */
  key?: string;
  tab?: ObjectTab;
  version?: string;
  /** Under History: the version that `version`, or else the current one, is compared with. */
  compare?: string;
}

/** Adds the console's base path, for URLs that do not go through Next's router. */
export function appPath(path: string): string {
  return `${process.env.NEXT_PUBLIC_BASE_PATH ?? ''}${path}`;
}

/** Keys go in the query string, because the router normalises slashes and dots in a path. */
export function folderPath({ connection, bucket }: BucketRef, view: FolderView = { prefix: '' }): string {
  const search = new URLSearchParams();
  if (view.prefix || (view.key && parentOf(view.key))) search.set('prefix', view.prefix);
  if (view.filter) search.set('filter', view.filter);
  if (view.deleted) search.set('deleted', 'true');
  if (view.sort) search.set('sort', view.sort);
  if (view.grid) search.set('grid', 'true');
  if (view.from) search.set('from', view.from);
  if (view.at) {
    search.set('at', view.at);
    if (view.changes) search.set('changes', 'true');
    if (view.changes && view.until) search.set('until', view.until);
  }
  if (view.key) {
    search.set('key', view.key);
    if (view.tab) search.set('tab', view.tab);
    if (view.version) search.set('version', view.version);
    if (view.compare) search.set('compare', view.compare);
  }
  const path = `/b/${encodeURIComponent(connection)}/${encodeURIComponent(bucket)}`;
  return search.size > 0 ? `${path}?${search.toString()}` : path;
}

/** A cursor is valid for only one listing, so it is dropped when the listing changes. */
export function changedView(view: FolderView, change: Partial<FolderView>): FolderView {
  const relisted = ['prefix', 'filter', 'deleted', 'at', 'sort'].some((part) => part in change);
  return { ...view, ...(relisted && { from: undefined }), ...change };
}

function timeIn(text: string | null): string | undefined {
  return text && !Number.isNaN(Date.parse(text)) ? new Date(text).toISOString() : undefined;
}

export function parseFolderView(search: Pick<URLSearchParams, 'get'>): FolderView {
  const key = search.get('key') || undefined;
  const asked = search.get('prefix') ?? (key ? parentOf(key) : '');
  // A prefix that does not end in a slash is read as a folder and a name filter.
  const prefix = asked.slice(0, asked.lastIndexOf('/') + 1);
  return {
    prefix,
    filter: asked.slice(prefix.length) + (search.get('filter') ?? '') || undefined,
    deleted: search.get('deleted') === 'true',
    sort: listOrders.find((order) => order === search.get('sort')),
    grid: search.get('grid') === 'true' || undefined,
    from: search.get('from') || undefined,
    at: timeIn(search.get('at')),
    changes: search.get('changes') === 'true' || undefined,
    until: timeIn(search.get('until')),
    key,
    tab: objectTabs.find((tab) => tab === search.get('tab')),
    version: search.get('version') || undefined,
    compare: search.get('compare') || undefined,
  };
}

/** Where to go after signing in. Anyone can write the address, so only a path of this console is followed. */
export function returnPath(asked: string | undefined): string {
  const base = 'http://console.invalid';
  if (!asked?.startsWith('/') || !URL.canParse(asked, base)) return '/';
  const { origin, pathname, search } = new URL(asked, base);
  return origin === base && !pathname.startsWith('//') ? pathname + search : '/';
}

function queryOf(query: Record<string, string | undefined>): string {
  const search = new URLSearchParams(
    Object.entries(query).flatMap(([name, value]) => (value ? [[name, value]] : [])),
  ).toString();
  return search && `?${search}`;
}

/** One of the pages about a bucket, other than its folders. */
export function bucketPage(
  bucket: BucketRef,
  page: 'settings' | 'probe' | 'incomplete-uploads' | 'protection' | 'usage' | 'activity',
  query: Record<string, string | undefined> = {},
): string {
  return `${folderPath(bucket)}/${page}${queryOf(query)}`;
}

/** The home page, with its list of buckets narrowed to one connection. */
export function bucketListPath(connection: string, q?: string): string {
  return `/${queryOf({ connection, q })}`;
}

export function searchPath(
  q: string | undefined,
  place: Partial<BucketRef> & { prefix?: string } = {},
): string {
  return `/search${queryOf({ q, connection: place.connection, bucket: place.bucket, prefix: place.prefix })}`;
}

/** The folder that a key or prefix names, or else the object, open in its folder. */
export function keyPath(bucket: BucketRef, key: string): string {
  return folderPath(bucket, /(^|\/)$/.test(key) ? { prefix: key } : { prefix: parentOf(key), key });
}

/** The props that the router passes to a page about a bucket. */
export interface BucketRoute {
  params: Promise<BucketRef>;
}

export async function bucketIn({ params }: BucketRoute): Promise<BucketRef> {
  const { connection, bucket } = await params;
  return { connection: decodeURIComponent(connection), bucket: decodeURIComponent(bucket) };
}
