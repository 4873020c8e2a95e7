// Run by scripts/keep.mjs, in the project's folder.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { version } from '../../package.json';
import { apiClient } from '../support/api-client';
import { freshPostgres, hasPostgres } from '../support/postgres';
import { runStrata, scratchFolder, startStrata } from '../support/strata';
import { formatSurface, lostFrom, surfaceOf } from './api-surface';
import { setScene, writeSecrets } from './scene';

async function keepApi() {
  const file = 'e2e/releases/api.txt';
  const strata = await startStrata({ env: { STRATA_STORE: 'off' } });
  const { body: document } = await apiClient(strata.url).get('/openapi.json').finally(strata.stop);
  const lost = existsSync(file) ? lostFrom(readFileSync(file, 'utf8'), document) : [];
  assert(
    lost.length === 0,
    `The API has lost these. To drop them on purpose, delete them from ${file}.\n${lost.join('\n')}`,
  );
  writeFileSync(file, formatSurface(surfaceOf(document)));
  console.log(`Renewed ${file}.`);
}

async function keepData() {
  const folder = `e2e/releases/${version}`;
  assert(!existsSync(folder), `${folder} exists. A release's data is kept once, and never changes.`);
  assert(hasPostgres, 'This needs PostgreSQL.');
  const data = scratchFolder();
  try {
    writeSecrets(data);
    const strata = await startStrata({ data });
    const scene = await setScene(strata).finally(strata.stop);
    const names = ['secrets.json', 'store', 'strata.db', 'strata.db-wal'].filter((name) =>
      existsSync(join(data, name)),
    );
    const archive = execFileSync('tar', [
      '-cz',
      '--owner=0',
      '--group=0',
      '--numeric-owner',
      '-C',
      data,
      ...names,
    ]);

    const url = await freshPostgres();
    const moved = await runStrata(['move-database', '--data', data], { STRATA_DATABASE_URL: url }).exited;
    assert.equal(moved.code, 0, moved.output);
    const dump = execFileSync('pg_dump', ['--no-owner', '--no-privileges', '--inserts', url], {
      encoding: 'utf8',
    });

    mkdirSync(folder);
    writeFileSync(join(folder, 'data.tar.gz'), archive);
    // Without psql's own commands, any client can load it.
    writeFileSync(join(folder, 'postgres.sql.gz'), gzipSync(dump.replace(/^\\.*\n/gm, '')));
    writeFileSync(join(folder, 'answers.json'), `${JSON.stringify(scene, null, 2)}\n`);
    console.log(`Kept ${folder}.`);
  } finally {
    rmSync(data, { recursive: true, force: true });
  }
}

await (process.argv[2] === 'api' ? keepApi() : keepData());
