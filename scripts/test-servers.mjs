// Throw-away servers on loopback for the tests and the benchmark. Each is removed when this process ends.
import { execFileSync, spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root, run } from './project.mjs';

for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

/** @param {string} command */
const installed = (command) => !spawnSync(command, ['--version']).error;

// Ceph's monitor takes the port + 10,000; both stay below the range that the system hands out by itself.
const somePort = () => randomInt(12_000, 22_000);

/**
 * @param {string} name
 * @param {(folder: string) => void} stop
 */
function stateFolder(name, stop) {
  const folder = mkdtempSync(join(tmpdir(), `strata-${name}-`));
  process.on('exit', () => {
    stop(folder);
    rmSync(folder, { recursive: true, force: true });
  });
  return folder;
}

/** Sets STRATA_TEST_CEPH, where Ceph is installed. */
export function startCeph() {
  if (process.env.STRATA_TEST_CEPH) return;
  if (!['radosgw', 'ceph-mon', 'ceph-osd', 'curl'].every(installed))
    return console.log('Ceph is not installed, so its share is skipped.');
  const port = somePort();
  const folder = stateFolder('ceph', () => spawnSync('bash', ['scripts/ceph-s3', 'stop'], { cwd: root }));
  Object.assign(process.env, { CEPH_S3_DIR: folder, CEPH_S3_PORT: String(port) });
  run('bash', ['scripts/ceph-s3', 'start']);
  process.env.STRATA_TEST_CEPH = `http://127.0.0.1:${port}`;
}

/** Sets STRATA_TEST_SEAWEEDFS, where micromamba is installed to fetch SeaweedFS from conda-forge. */
export function startSeaweedFs() {
  if (process.env.STRATA_TEST_SEAWEEDFS) return;
  if (!['micromamba', 'curl'].every(installed))
    return console.log('micromamba is not installed, so the tests on SeaweedFS are skipped.');
  const port = somePort();
  process.env.OTHER_S3_PORT = String(port);
  process.on('exit', () => spawnSync('bash', ['scripts/other-s3', 'seaweedfs', 'stop'], { cwd: root }));
  run('bash', ['scripts/other-s3', 'seaweedfs', 'start']);
  process.env.STRATA_TEST_SEAWEEDFS = `http://127.0.0.1:${port}`;
}

/** Sets STRATA_TEST_POSTGRES, where PostgreSQL is installed. */
export function startPostgres() {
  if (process.env.STRATA_TEST_POSTGRES) return;
  const debian = '/usr/lib/postgresql';
  const folders = [
    '',
    ...(existsSync(debian) ? readdirSync(debian).map((version) => join(debian, version, 'bin')) : []),
  ];
  const bin = folders.find((folder) => installed(join(folder, 'initdb')));
  if (bin === undefined) return console.log('PostgreSQL is not installed, so its share is skipped.');

  // PostgreSQL refuses to run as root.
  const nobody = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;
  const options = { cwd: tmpdir(), ...nobody };
  const folder = stateFolder('postgres', (data) =>
    spawnSync(join(bin, 'pg_ctl'), ['stop', '-D', data, '-m', 'immediate'], options),
  );
  if (nobody) chownSync(folder, nobody.uid, nobody.gid);
  const port = somePort();
  execFileSync(
    join(bin, 'initdb'),
    ['-D', folder, '-U', 'strata', '-A', 'trust', '-E', 'UTF8', '--no-sync'],
    options,
  );
  const settings = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories=${folder}`;
  execFileSync(
    join(bin, 'pg_ctl'),
    ['start', '-w', '-D', folder, '-l', join(folder, 'log'), '-o', settings],
    options,
  );
  process.env.STRATA_TEST_POSTGRES = `postgres://strata@127.0.0.1:${port}`;
}
