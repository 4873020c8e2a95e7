// Starts temporary servers on loopback for the tests and the benchmark. They are removed when this process ends.
import { execFileSync, spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fail, root, run } from './project.mjs';

for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

/** @param {string} command */
const installed = (command) => !spawnSync(command, ['--version']).error;

// Ceph's monitor uses this port plus 10,000. Both ports are below the range that the system assigns automatically.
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

function startCeph() {
  if (process.env.STRATA_TEST_CEPH) return;
  if (!['radosgw', 'ceph-mon', 'ceph-osd', 'curl'].every(installed))
    return 'Ceph is not installed. On Debian, run: apt-get install radosgw ceph-mon ceph-osd curl';
  const port = somePort();
  const folder = stateFolder('ceph', () => spawnSync('bash', ['scripts/ceph-s3', 'stop'], { cwd: root }));
  Object.assign(process.env, { CEPH_S3_DIR: folder, CEPH_S3_PORT: String(port) });
  run('bash', ['scripts/ceph-s3', 'start']);
  process.env.STRATA_TEST_CEPH = `http://127.0.0.1:${port}`;
}

/**
 * Starts one of the servers that come from conda-forge.
 * @param {'minio' | 'seaweedfs' | 'garage'} name
 * @param {string} label
 */
function startOtherS3(name, label) {
  const variable = `STRATA_TEST_${name.toUpperCase()}`;
  if (process.env[variable]) return;
  const port = somePort();
  const options = { cwd: root, env: { ...process.env, OTHER_S3_PORT: String(port) } };
  const otherS3 = (/** @type {string} */ action) =>
    spawnSync('bash', ['scripts/other-s3', name, action], { ...options, stdio: 'inherit' }).status === 0;
  if (!installed('curl') || !otherS3('install')) {
    return ['micromamba', 'curl'].every(installed)
      ? `${label} could not be fetched from conda-forge. Check the network, then run: scripts/other-s3 ${name} install`
      : `${label} is not installed. Put curl and micromamba (https://mamba.readthedocs.io) on PATH, then run: scripts/other-s3 ${name} install`;
  }
  process.on('exit', () => otherS3('stop'));
  if (!otherS3('start')) fail(`${label} did not start.`);
  process.env[variable] = `http://127.0.0.1:${port}`;
}

function startPostgres() {
  if (process.env.STRATA_TEST_POSTGRES) return;
  const debian = '/usr/lib/postgresql';
  const folders = [
    '',
    ...(existsSync(debian) ? readdirSync(debian).map((version) => join(debian, version, 'bin')) : []),
  ];
  const bin = folders.find((folder) => installed(join(folder, 'initdb')));
  if (bin === undefined) return 'PostgreSQL is not installed. On Debian, run: apt-get install postgresql';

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

/** The tests start nginx themselves, so this only looks for it, in the same folders as they do. */
function findNginx() {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  if (!folders.some((folder) => existsSync(join(folder, 'nginx'))))
    return 'nginx is not installed. On Debian, run: apt-get install nginx-light openssl';
}

const starters = {
  ceph: startCeph,
  postgres: startPostgres,
  minio: () => startOtherS3('minio', 'MinIO'),
  seaweedfs: () => startOtherS3('seaweedfs', 'SeaweedFS'),
  garage: () => startOtherS3('garage', 'Garage'),
  nginx: findNginx,
};

/** @typedef {keyof typeof starters} Server */

export const allServers = /** @type {Server[]} */ (Object.keys(starters));

/**
 * Starts each server and puts its address in its STRATA_TEST_ variable, unless that variable is already set.
 * @param {Server[]} servers
 * @returns {string[]} For each server that is not available, a line that names it and says how to install it.
 */
export function startServers(servers) {
  return servers.flatMap((server) => starters[server]() ?? []);
}
