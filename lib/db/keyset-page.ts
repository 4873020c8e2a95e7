import { type SelectQueryBuilder, sql } from 'kysely';
import { cutPage, decodeCursor } from '@/lib/model/cursor';
import { keySchema, type Page, type PageRequest } from '@/lib/model/schemas/common';

/** One page of a query, in the order of a unique text column that it selects. */
export async function keysetPage<Db, Table extends keyof Db, Row>(
  query: SelectQueryBuilder<Db, Table, Row>,
  column: keyof Row & string,
  { cursor, limit }: PageRequest,
): Promise<Page<Row>> {
  const after = decodeCursor(cursor, keySchema) ?? '';
  const rows: Row[] = (await query
    .where(sql.ref(column), '>', after)
    .orderBy(sql.ref(column))
    .limit(limit + 1)
    .execute()) as Row[];
  return cutPage(rows, limit, (last) => last[column]);
}
