import { useQuery } from '@tanstack/react-query';
import { Archive, ChevronRight, CircleAlert, Ellipsis, History, type LucideIcon, Star } from 'lucide-react';
import { useParams } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { type BucketList, useBucketLists, useForgetDeleted } from '@/components/context/bucket-lists';
import { useMe } from '@/components/context/current-user';
import { keyLabel, placeLabel } from '@/components/context/key-label';
import { type Recent, useRecentBuckets } from '@/components/context/recents';
import { favouritesQuery } from '@/components/folder/queries';
import { SearchField } from '@/components/ui/form/search-field';
import { bucketListPath, type BucketRef, folderPath } from '@/lib/client/address';
import { whyForbidden } from '@/lib/model/access';
import { matchesFilter } from '@/lib/model/indexing/name-match';
import { SidebarLink } from './sidebar-link';

const maxRecent = 3;
const maxFavourites = 6;
/** Up to this many buckets are listed in full. */
const roomForBuckets = 12;
const bucketsPerConnection = 4;
const fewBuckets = 5;
/** About this many rows are visible in a laptop's window. */
const visibleRows = 18;

/** Connections start unfolded, smallest first, for as long as their rows fit. */
function unfolded(lists: BucketList[], limit: number, room: number): BucketList[] {
  const rowsOf = ({ names = [] }: BucketList): number => Math.max(1, Math.min(names.length, limit + 1));
  let left = room;
  return lists
    .toSorted((a, b) => rowsOf(a) - rowsOf(b))
    .filter((list, index) => (left -= rowsOf(list)) >= 0 || index === 0);
}

const headingClass = 'flex h-7 items-center gap-1 px-2 text-xs font-medium text-muted';

interface PlacesProps {
  title: string;
  icon: LucideIcon;
  places: Recent[];
  namesConnection: boolean;
  isCurrent: (place: Recent) => boolean;
}

function Places({ title, icon, places, namesConnection, isCurrent }: PlacesProps): ReactNode {
  const [expanded, setExpanded] = useState(false);
  if (places.length === 0) return null;
  const hidden = places.length - maxFavourites;
  return (
    <div role="group" aria-label={title} className="mt-1.5">
      <p aria-hidden className={headingClass}>
        {title}
      </p>
      {(expanded ? places : places.slice(0, maxFavourites)).map((place) => (
        <SidebarLink
          key={folderPath(place, place)}
          href={folderPath(place, place)}
          icon={icon}
          label={place.prefix ? `${keyLabel(place.prefix)}/` : place.bucket}
          title={placeLabel(place)}
          current={isCurrent(place)}
        >
          {namesConnection && (
            <span
              aria-hidden
              className="max-w-16 shrink-0 truncate text-xs font-normal text-muted max-md:max-w-28"
            >
              {place.connection}
            </span>
          )}
        </SidebarLink>
      ))}
      {hidden > 0 && (
        <button
          type="button"
          className={`${headingClass} w-full rounded-[5px] pl-8.5 -outline-offset-2 hover:text-content`}
          onClick={() => setExpanded(!expanded)}
        >
          {expanded ? 'Show fewer' : `Show ${hidden} more`}
        </button>
      )}
    </div>
  );
}

interface ConnectionProps {
  list: BucketList;
  filter: string | undefined;
  limit: number;
  startsOpen: boolean;
  currentBucket: string | undefined;
}

function ConnectionBuckets({ list, filter, limit, startsOpen, currentBucket }: ConnectionProps): ReactNode {
  const connection = list.connection.id;
  const names = list.names?.filter((name) => matchesFilter(`${connection} ${name}`, filter));
  if (filter && names?.length === 0) return null;
  const failed = list.error && !names;
  const hidden = (names?.length ?? 0) - limit;
  return (
    <details aria-label={connection} open={startsOpen || Boolean(filter)} className="group/connection mt-1.5">
      <summary className={`${headingClass} list-none rounded-[5px] -outline-offset-2 hover:text-content`}>
        <span className="truncate">{connection}</span>
        <ChevronRight className="mr-auto size-3! group-open/connection:rotate-90" />
        {failed ? (
          <span className="font-normal text-danger">Unavailable</span>
        ) : (
          <span className="font-normal">{names?.length.toLocaleString('en')}</span>
        )}
      </summary>
      {names?.slice(0, limit).map((bucket) => (
        <SidebarLink
          key={bucket}
          href={folderPath({ connection, bucket })}
          icon={Archive}
          label={bucket}
          title={bucket}
          current={bucket === currentBucket}
        />
      ))}
      {hidden > 0 && (
        <SidebarLink
          href={bucketListPath(connection, filter)}
          icon={Ellipsis}
          label={`${hidden.toLocaleString('en')} more`}
        />
      )}
      {failed && <SidebarLink href="/" icon={CircleAlert} label="Cannot list buckets" />}
      {names?.length === 0 && <p className="px-2 py-1.5 text-xs text-muted">No buckets yet</p>}
    </details>
  );
}

/** The sidebar's filter, its favourite and recent buckets, and the first buckets of each connection. */
export function SidebarBuckets(): ReactNode {
  const { id: userId, access } = useMe();
  const open = useParams<Partial<BucketRef>>();
  const [filter, setFilter] = useState<string>();
  const lists = useBucketLists();
  const { data: favourites = [] } = useQuery(favouritesQuery);
  const recents = useRecentBuckets(userId);
  useForgetDeleted(lists, [...favourites, ...recents]);

  const total = lists.reduce((sum, { names = [] }) => sum + names.length, 0);
  const isShown = (place: Recent): boolean =>
    lists.some(({ connection }) => connection.id === place.connection) &&
    !whyForbidden(access, 'place:enter', { ...place, path: place.prefix }) &&
    matchesFilter(placeLabel(place), filter);
  const shownFavourites = favourites.filter(isShown);
  const isFavourite = (place: Recent): boolean =>
    favourites.some((other) => folderPath(other, other) === folderPath(place));
  // With only a few buckets, this group would repeat the list below it. It is sorted, so a click moves no row.
  const shownRecents = (total > fewBuckets ? recents : [])
    .filter((place) => isShown(place) && !isFavourite(place))
    .slice(0, maxRecent)
    .sort((a, b) => a.bucket.localeCompare(b.bucket));
  const isCurrent = ({ connection, bucket, prefix }: Recent): boolean =>
    connection === open.connection && bucket === open.bucket && prefix === '';
  const markedAbove = [...shownFavourites, ...shownRecents].some(isCurrent);
  const limit = total <= roomForBuckets || lists.length === 1 ? roomForBuckets : bucketsPerConnection;
  // Rows are reserved for recent buckets before there are any, so that opening a bucket folds no connection.
  const reserved =
    lists.length + Math.min(favourites.length, maxFavourites) + (total > fewBuckets ? maxRecent + 2 : 0);
  const startOpen = unfolded(lists, limit, visibleRows - reserved);
  const hasMatch =
    shownFavourites.length > 0 ||
    lists.some(({ connection, names }) =>
      names?.some((name) => matchesFilter(`${connection.id} ${name}`, filter)),
    );
  const group = { namesConnection: lists.length > 1, isCurrent };
  return (
    <>
      <SearchField
        label="Filter the sidebar"
        placeholder="Filter buckets…"
        className="mx-2 mt-2 mb-1 shrink-0"
        value={filter}
        onChange={(typed) => setFilter(typed?.trim() ? typed : undefined)}
      />
      <div className="min-h-28 flex-1 overflow-y-auto px-2 pb-2">
        <Places {...group} title="Favourites" icon={Star} places={shownFavourites} />
        <Places {...group} title="Recent" icon={History} places={shownRecents} />
        {lists.map((list) => (
          <ConnectionBuckets
            key={`${list.connection.id} ${Boolean(filter)}`}
            list={list}
            filter={filter}
            limit={limit}
            startsOpen={startOpen.includes(list)}
            currentBucket={list.connection.id === open.connection && !markedAbove ? open.bucket : undefined}
          />
        ))}
        {filter && !hasMatch && (
          <p role="status" className="px-2 py-2 text-xs text-muted">
            No bucket matches the filter.
          </p>
        )}
      </div>
    </>
  );
}
