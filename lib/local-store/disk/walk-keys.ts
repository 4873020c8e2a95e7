interface Keyed {
  key: string;
  id: string;
}

/** Rows in UTF-8 byte order of their keys, where one key may have many rows. */
export interface KeyIndex<Row> {
  /** The rows from `low` (inclusive) to `high` (exclusive). */
  between(low: Buffer, high: Buffer, limit: number): Row[];
  restOfKey(key: string, afterId: string, limit: number): Row[];
}

export interface Walk {
  prefix: string;
  delimiter: string;
  afterKey: string;
  /** Resumes among the rows of `afterKey`, rather than after them all. */
  afterId?: string;
  limit: number;
}

export interface Page<Row> {
  rows: Row[];
  prefixes: string[];
  /** Where the next page starts, if there is one. */
  next?: { key: string; id?: string };
}

/** One page of any S3 listing. It seeks past each common prefix, so its cost follows the page's size. */
export function walkKeys<Row extends Keyed>(index: KeyIndex<Row>, walk: Walk): Page<Row> {
  const page: Page<Row> = { rows: [], prefixes: [] };
  let last: Page<Row>['next'];
  for (const item of items(index, walk)) {
    if (page.rows.length + page.prefixes.length === walk.limit) return { ...page, next: last };
    if (typeof item === 'string') page.prefixes.push(item);
    else page.rows.push(item);
    last = typeof item === 'string' ? { key: item } : { key: item.key, id: item.id };
  }
  return page;
}

function* items<Row extends Keyed>(index: KeyIndex<Row>, walk: Walk): Generator<Row | string> {
  const { prefix, delimiter, afterKey, afterId } = walk;
  const enough = walk.limit + 1;
  const high = pastPrefix(prefix);
  let low: Buffer = Buffer.from(prefix);

  if (afterKey) {
    const folder = commonPrefix(afterKey, walk);
    if (afterId && !folder && afterKey.startsWith(prefix)) yield* index.restOfKey(afterKey, afterId, enough);
    const resume = folder ? pastPrefix(folder) : pastKey(afterKey);
    if (resume.compare(low) > 0) low = resume;
  }

  // Rows read beyond the first of a folder are wasted, so batches grow only while no folder turns up.
  let batch = delimiter ? 1 : enough;
  for (;;) {
    const rows = index.between(low, high, batch);
    let folder: string | undefined;
    for (const row of rows) {
      folder = commonPrefix(row.key, walk);
      yield folder ?? row;
      if (folder) break;
    }
    const last = rows.at(-1);
    if (folder) {
      low = pastPrefix(folder);
      batch = 1;
    } else if (last && rows.length === batch) {
      yield* index.restOfKey(last.key, last.id, enough);
      low = pastKey(last.key);
      batch = Math.min(batch * 4, enough);
    } else {
      return;
    }
  }
}

function commonPrefix(key: string, { prefix, delimiter }: Walk): string | undefined {
  const at = delimiter && key.startsWith(prefix) ? key.indexOf(delimiter, prefix.length) : -1;
  return at < 0 ? undefined : key.slice(0, at + delimiter.length);
}

function pastKey(key: string): Buffer {
  return Buffer.from(`${key}\0`);
}

/** UTF-8 never holds the byte 0xFF, so this sorts after every key with the prefix. */
function pastPrefix(prefix: string): Buffer {
  return Buffer.concat([Buffer.from(prefix), Buffer.of(0xff)]);
}
