import type { z } from 'zod';
import { parseJsonText } from './json-text';
import { Problem } from './problem';
import type { Page } from './schemas/common';

export function encodeCursor(position: unknown): string {
  return Buffer.from(JSON.stringify(position)).toString('base64url');
}

export function decodeCursor<T>(cursor: string | undefined, schema: z.ZodType<T>): T | undefined {
  if (cursor === undefined) return undefined;
  try {
    return schema.parse(parseJsonText(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    throw new Problem('invalid', 'This cursor does not belong to this list. Start again without it.');
  }
}

/** For a query that asked for one row more than the limit, which tells whether another page follows. */
export function cutPage<Row>(rows: Row[], limit: number, positionOf: (last: Row) => unknown): Page<Row> {
  const entries = rows.slice(0, limit);
  const last = entries.at(-1);
  return { entries, cursor: rows.length > limit && last ? encodeCursor(positionOf(last)) : null };
}

export async function* allPages<P extends { cursor: string | null }>(
  read: (cursor: string | undefined) => Promise<P>,
): AsyncGenerator<P> {
  for (let page = await read(undefined); ; page = await read(page.cursor)) {
    yield page;
    if (!page.cursor) return;
  }
}
