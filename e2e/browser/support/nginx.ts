import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { delimiter, join } from 'node:path';
import { expect } from '@playwright/test';
import { scratchFolder } from '../../support/strata';

export const nginxProgram = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin']
  .map((folder) => join(folder, 'nginx'))
  .find((path) => existsSync(path));

/** Runs examples/nginx.conf on loopback, with a certificate of its own. */
export async function startNginx({ host, port, upstream }: { host: string; port: number; upstream: number }) {
  const folder = scratchFolder();
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=${host} -addext subjectAltName=DNS:${host} -keyout key.pem -out certificate.pem`;
  execFileSync('openssl', request.split(' '), { cwd: folder, stdio: 'pipe' });
  const example = readFileSync(join(import.meta.dirname, '../../../examples/nginx.conf'), 'utf8')
    .replace('listen 443', `listen 127.0.0.1:${port}`)
    .replace('access_log off;', '')
    .replace('127.0.0.1:8900', `127.0.0.1:${upstream}`)
    .replaceAll('/etc/ssl/example.com', folder)
    .replaceAll('example.com', host);
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (kind) => `${kind}_temp_path ${kind};`,
  );
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid pid; events {}
    http { ${temporary.join(' ')} log_format paths $request_uri; access_log paths.log paths;\n${example} }`,
  );
  const child = spawn(nginxProgram, ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  const exited = once(child, 'close');
  const stop = async () => {
    child.kill();
    await exited;
    rmSync(folder, { recursive: true });
  };
  await expect(async () => {
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect');
    socket.destroy();
  })
    .toPass({ timeout: 10_000 })
    .catch(async (error) => {
      await stop();
      throw error;
    });
  return {
    certificate: join(folder, 'certificate.pem'),
    /** Every address that it was asked for, by pages, workers and scripts alike. */
    asked: () => readFileSync(join(folder, 'paths.log'), 'utf8').trim().split('\n'),
    stop,
  };
}
