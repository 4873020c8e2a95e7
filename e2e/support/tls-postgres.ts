import { execFileSync } from 'node:child_process';
import { chownSync, existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { freePorts } from './free-ports';
import { privateCa } from './private-ca';
import { scratchFolder } from './strata';

const debian = '/usr/lib/postgresql';
const bin = [
  ...(process.env.PATH ?? '').split(delimiter),
  ...(existsSync(debian) ? readdirSync(debian).map((version) => join(debian, version, 'bin')) : []),
].find((folder) => existsSync(join(folder, 'initdb')));

export const canStartPostgres = bin !== undefined;

const access = `local all all trust
hostssl all by_certificate 127.0.0.1/32 trust clientcert=verify-ca
hostssl all tls_only 127.0.0.1/32 trust
hostnossl all plain_only 127.0.0.1/32 trust
host all either 127.0.0.1/32 trust
`;

/** A PostgreSQL with a certificate for 127.0.0.1. The name of each of its users says how that user may connect. */
export async function startTlsPostgres() {
  const folder = scratchFolder();
  // PostgreSQL refuses to run as root.
  const owner = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : undefined;
  const own = (path: string) => owner && chownSync(path, owner.uid, owner.gid);
  const write = (name: string, content: string) => {
    writeFileSync(join(folder, name), content, { mode: 0o600 });
    own(join(folder, name));
    return join(folder, name);
  };
  const run = (command: string, args: string[], input?: string) =>
    execFileSync(join(bin, command), args, {
      cwd: folder,
      env: { PATH: process.env.PATH, PGDATA: 'data' },
      input,
      stdio: 'pipe',
      ...owner,
    });
  own(folder);
  const { authority, identity } = privateCa();
  const files = {
    ca: write('ca.pem', authority.cert),
    otherCa: write('other-ca.pem', privateCa().authority.cert),
    cert: write('cert.pem', identity.cert),
    key: write('key.pem', identity.key),
  };
  run('initdb', ['-U', 'either', '-A', 'trust', '-E', 'UTF8', '--no-sync']);
  const users = ['by_certificate', 'tls_only', 'plain_only'];
  run(
    'postgres',
    ['--single', '-F', 'postgres'],
    users.map((user) => `CREATE ROLE ${user} LOGIN SUPERUSER\n`).join(''),
  );
  write('data/pg_hba.conf', access);
  const [port] = await freePorts(1);
  const control = (action: string, ssl: string) => {
    const tls = `-c ssl=${ssl} -c ssl_cert_file=${files.cert} -c ssl_key_file=${files.key} -c ssl_ca_file=${files.ca}`;
    const options = `-F -p ${port} -h 127.0.0.1 -k ${folder} ${tls}`;
    run('pg_ctl', [action, '-w', '-l', 'log', '-o', options]);
  };
  control('start', 'on');
  return {
    folder,
    files,
    url: (user: string, query: string, host = '127.0.0.1') =>
      `postgres://${user}@${host}:${port}/postgres?${query}`,
    restartWithoutTls: () => control('restart', 'off'),
    stop() {
      run('pg_ctl', ['stop', '-m', 'immediate']);
      rmSync(folder, { recursive: true });
    },
  };
}
