import { randomBytes } from 'node:crypto';
import pg from 'pg';

// `npm test` sets this where PostgreSQL is installed.
const server = process.env.STRATA_TEST_POSTGRES;

// The annotation lets scripts/needed-servers.mjs see which test files do not use PostgreSQL.
export const hasPostgres = /* @__PURE__ */ Boolean(server);

export async function queryPostgres(url: string, text: string, values: unknown[] = []) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** The address of a new, empty database. */
export async function freshPostgres() {
  const name = `strata_${randomBytes(6).toString('hex')}`;
  await queryPostgres(`${server}/postgres`, `CREATE DATABASE ${name}`);
  return `${server}/${name}`;
}
