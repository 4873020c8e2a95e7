import pLimit from 'p-limit';
import type { History } from '@/lib/model/history/history';
import { commonPrefix, compareKeys, whyBadKey } from '@/lib/model/keys';
import { Problem } from '@/lib/model/problem';
import type { Bucket } from '../connection/connection';
import { listEntryPage } from './listings/entry-listing';
import type { ListedVersion, VersionPosition } from './listings/version-listing';

export interface KeyHistory {
  key: string;
  /** Read or abandon this history before asking for the next key. */
  history: History<ListedVersion>;
}

export interface Range {
  prefix: string;
  after?: VersionPosition;
  /** Keys that begin with this belong to another range. */
  except?: string;
  pageSize?: number;
}

const highest = '\u{10FFFF}';

type OnPage = (first: string, last: string) => void;

/** The entries of a page that belong to the range. `finished` is a key that a server may list although it was told to begin after it. */
function inRange(versions: ListedVersion[], { except }: Range, finished?: string): ListedVersion[] {
  return versions.filter(({ key }) => key !== finished && (except === undefined || !key.startsWith(except)));
}

function keyToSkip({ connection }: Bucket, after: VersionPosition | undefined): string | undefined {
  return !connection.provider.listsAfterKeyMarker && after?.versionId === undefined ? after?.key : undefined;
}

async function* plainPages(bucket: Bucket, range: Range, onPage?: OnPage): AsyncGenerator<ListedVersion[]> {
  let { after } = range;
  do {
    const page = await listEntryPage(bucket, {
      prefix: range.prefix,
      after,
      limit: range.pageSize ?? 1000,
    });
    const versions = inRange(page.versions, range, keyToSkip(bucket, after));
    const [first, last] = [versions[0], versions.at(-1)];
    after = page.next;
    if (after && first && last) onPage?.(first.key, last.key);
    yield versions;
  } while (after);
}

/**
 * For a server that may skip the rest of a key when the version that a listing resumes from has been deleted. A page ends
 * between two keys where it can. Inside one long history it is resumed one entry early, which reveals such a gap.
 */
async function* overlappingPages(
  bucket: Bucket,
  range: Range,
  onPage?: OnPage,
): AsyncGenerator<ListedVersion[]> {
  let { after } = range;
  let overlap: ListedVersion | undefined;
  let passed = keyToSkip(bucket, after);
  for (;;) {
    const page = await listEntryPage(bucket, {
      prefix: range.prefix,
      after,
      limit: range.pageSize ?? 1000,
    });
    let versions = inRange(page.versions, range, passed);
    if (overlap) {
      if (versions[0]?.versionId !== overlap.versionId || versions[0].key !== overlap.key) {
        throw new Problem(
          'conflict',
          `The history of ${JSON.stringify(overlap.key)} changed while it was being read. Try again.`,
        );
      }
      versions = versions.slice(1);
    }
    const [first, last] = [versions[0], versions.at(-1)];
    [after, overlap] = [page.next, undefined];
    passed = keyToSkip(bucket, after) ?? passed;
    if (page.next && first && last) {
      if (first.key !== last.key) versions = versions.filter(({ key }) => key !== last.key);
      else if (versions.length > 1) overlap = last;
      const resume = versions.at(overlap ? -2 : -1) ?? last;
      after = { key: resume.key, versionId: resume.versionId };
      if (first.key !== last.key) passed = resume.key;
      onPage?.(first.key, resume.key);
    }
    yield versions;
    if (!after) return;
  }
}

function pagesOf(bucket: Bucket, range: Range, onPage?: OnPage): AsyncGenerator<ListedVersion[]> {
  const pages = bucket.connection.provider.resumesAfterDeletedVersion ? plainPages : overlappingPages;
  return pages(bucket, range, onPage);
}

async function* grouped(pages: AsyncGenerator<ListedVersion[]>): AsyncGenerator<KeyHistory> {
  let page: ListedVersion[] = [];
  let at = 0;
  const peek = async (): Promise<ListedVersion | undefined> => {
    while (at >= page.length) {
      const next = await pages.next();
      if (next.done) return undefined;
      [page, at] = [next.value, 0];
    }
    return page[at];
  };
  async function* rest(key: string): AsyncGenerator<ListedVersion> {
    for (let entry = await peek(); entry?.key === key; entry = await peek()) {
      at++;
      yield entry;
    }
  }
  for (let first = await peek(); first; first = page[at] ?? (await peek())) {
    const { key } = first;
    const start = at;
    let end = at;
    while (page[end]?.key === key) end++;
    if (end < page.length) {
      at = end;
      yield { key, history: page.slice(start, end) };
    } else {
      // It may go on in the next page, and for any length.
      yield { key, history: rest(key) };
      while ((await peek())?.key === key) at = page.findLastIndex((entry) => entry.key === key) + 1;
    }
  }
}

/** The histories of a range, one key after another. */
export function historiesIn(bucket: Bucket, range: Range): AsyncGenerator<KeyHistory> {
  return grouped(pagesOf(bucket, range));
}

/**
 * Visits every history under a prefix, many at once and so in no order. After each full page a lane keeps only the keys
 * that begin as that page's last one does, and hands the rest to a new lane. Ranges are prefixes, so none overlap, and
 * nothing need be known of how the keys are spread.
 */
export async function walkHistories(
  bucket: Bucket,
  prefix: string,
  visit: (found: KeyHistory) => Promise<void>,
  { lanes = 8, pageSize = 1000 } = {},
): Promise<void> {
  const limit = pLimit(lanes);
  const running = new Set<Promise<void>>();
  const failed = new AbortController();

  const launch = (range: Range): void => {
    const split = (first: string, last: string): void => {
      if (limit.activeCount + limit.pendingCount >= lanes) return;
      const length = Math.max([...range.prefix].length + 1, [...commonPrefix(first, last)].length - 1);
      const kept = [...last].slice(0, length).join('');
      const beyond = kept + highest;
      // MinIO refuses a prefix that ends in a segment of dots.
      if (/[.\s]$/.test(kept)) return;
      if (kept === range.prefix || whyBadKey(beyond) || compareKeys(beyond, last) <= 0) return;
      launch({ prefix: range.prefix, after: { key: beyond }, except: kept, pageSize });
      range.prefix = kept;
    };
    const lane = limit(async () => {
      for await (const found of grouped(pagesOf(bucket, range, split))) {
        if (failed.signal.aborted) return;
        await visit(found);
      }
    })
      .catch((error: unknown) => failed.abort(error))
      .finally(() => running.delete(lane));
    running.add(lane);
  };

  launch({ prefix, pageSize });
  while (running.size > 0) await Promise.all(running);
  failed.signal.throwIfAborted();
}
