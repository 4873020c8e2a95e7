import { type RawBuilder, sql } from 'kysely';

/** Not LIKE, which reads % and _ as patterns and on SQLite ignores case. */
export function startsWith(column: string, start: string): RawBuilder<boolean> {
  return sql`substr(${sql.ref(column)}, 1, ${sql.lit([...start].length)}) = ${start}`;
}

export function contains(kind: 'sqlite' | 'postgres', column: string, text: string): RawBuilder<boolean> {
  return sql`${sql.raw(kind === 'postgres' ? 'strpos' : 'instr')}(${sql.ref(column)}, ${text}) > 0`;
}
