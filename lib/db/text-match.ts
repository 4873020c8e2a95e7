import { type RawBuilder, sql } from 'kysely';

/** Not LIKE, which reads % and _ as patterns and on SQLite ignores case. */
export function startsWith(column: string, start: string): RawBuilder<boolean> {
  return sql`substr(${sql.ref(column)}, 1, ${sql.lit([...start].length)}) = ${start}`;
}

export function contains(kind: 'sqlite' | 'postgres', column: string, text: string): RawBuilder<boolean> {
  return sql`${sql.raw(kind === 'postgres' ? 'strpos' : 'instr')}(${sql.ref(column)}, ${text}) > 0`;
}

/**
 * Matches in any case and in either Unicode form. SQLite's `lower` knows only ASCII, and PostgreSQL's depends on the
 * database's locale, so the pattern lists the cases of each letter.
 */
export function containsInAnyCase(
  kind: 'sqlite' | 'postgres',
  column: string,
  text: string,
): RawBuilder<boolean> {
  const literal = (char: string): string =>
    kind === 'sqlite' ? char.replace(/[*?[]/, '[$&]') : char.replace(/[$()*+.?[\\\]^{|}]/, '\\$&');
  const anyCase = (char: string): string => {
    const cases = new Set(
      [char, char.toLowerCase(), char.toUpperCase()].filter((one) => [...one].length === 1),
    );
    return cases.size > 1 ? `[${[...cases].join('')}]` : literal(char);
  };
  const matches = [...new Set([text.normalize('NFC'), text.normalize('NFD')])].map((form) => {
    const pattern = [...form].map(anyCase).join('');
    return kind === 'sqlite'
      ? sql`${sql.ref(column)} GLOB ${`*${pattern}*`}`
      : sql`${sql.ref(column)} ~ ${pattern}`;
  });
  return sql`(${sql.join(matches, sql` OR `)})`;
}
