import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { createServer } from 'node:tls';
import { scratchFolder } from './strata';

/** An authority that nobody else trusts, and a server certificate from it for one name or address. */
export function privateCa(altName = 'IP:127.0.0.1') {
  const cwd = scratchFolder();
  const issue = (name: string, more = '') => {
    const line = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=${name} -keyout ${name}.key -out ${name}.pem ${more}`;
    execFileSync('openssl', line.trim().split(' '), { cwd, stdio: 'pipe' });
    return {
      key: readFileSync(join(cwd, `${name}.key`), 'utf8'),
      cert: readFileSync(join(cwd, `${name}.pem`), 'utf8'),
    };
  };
  const authority = issue('ca');
  const identity = issue('server', `-CA ca.pem -CAkey ca.key -addext subjectAltName=${altName}`);
  rmSync(cwd, { recursive: true });
  return { authority, identity };
}

/** TLS in front of a plain port on loopback, with a certificate from a private authority. */
export async function behindPrivateCa(target: string, { authority, identity } = privateCa()) {
  const server = createServer(identity, (socket) =>
    pipeline(socket, connect(Number(new URL(target).port), '127.0.0.1'), socket, () => undefined),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    endpoint: `https://127.0.0.1:${server.address().port}`,
    authority,
    close: () => void server.close(),
  };
}
