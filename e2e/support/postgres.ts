import { randomBytes } from 'node:crypto';
import pg from 'pg';

// `npm test` sets this where PostgreSQL is installed.
const server = process.env.STRATA_TEST_POSTGRES;

export const hasPostgres = Boolean(server);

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
