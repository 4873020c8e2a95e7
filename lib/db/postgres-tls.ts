import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { ConnectionOptions } from 'node:tls';

const modes = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'] as const;
type Mode = (typeof modes)[number];

/** What `pg` takes as its `ssl` option. False is a connection without TLS. */
export type Encryption = ConnectionOptions | false;

export interface PostgresTls {
  /** The URL without its TLS parameters, which `pg` would read in its own way. */
  url: string;
  /** Whether TLS starts without asking the server first. */
  sslnegotiation?: string;
  /** The way to connect, and the way to try if the server refuses that one. Each call reads the files again. */
  attempts(): [first: Encryption, second?: Encryption];
}

const parameters = ['ssl', 'sslmode', 'sslrootcert', 'sslcert', 'sslkey', 'sslnegotiation', 'uselibpqcompat'];

/** `pg` has an `ssl` parameter of its own, and these are the modes that its values stand for. */
const sslValues: Record<string, string> = {
  true: 'verify-full',
  1: 'verify-full',
  false: 'disable',
  0: 'disable',
  'no-verify': 'no-verify',
};

function readPem(name: string, file: string | undefined): string | undefined {
  try {
    return file && readFileSync(file, 'utf8');
  } catch (error) {
    throw new Error(`The file ${file} in ${name} cannot be read (${(error as NodeJS.ErrnoException).code}).`);
  }
}

function verification(mode: Mode, ca: string | undefined): ConnectionOptions {
  if (ca !== undefined && !ca.includes('CERTIFICATE-----'))
    throw new Error('The file in sslrootcert holds no certificate in PEM format.');
  if (mode === 'verify-full') return { ca, rejectUnauthorized: true };
  if (ca) return { ca, rejectUnauthorized: true, checkServerIdentity: () => undefined };
  // Anyone can get a certificate from a public authority, so with those only the name proves anything.
  return { rejectUnauthorized: mode === 'verify-ca' };
}

/** Reads a database URL's TLS parameters, and their `PGSSL…` variables, as libpq does. */
export function readPostgresTls(address: string, env: NodeJS.Dict<string> = process.env): PostgresTls {
  const [base = '', search = ''] = address.split(/\?(.*)/s);
  const query = new URLSearchParams(search);
  const given = (name: string): string | undefined =>
    query.getAll(name).at(-1) || env[`PG${name.toUpperCase()}`] || undefined;
  const kept = search.split('&').filter((pair) => pair && !parameters.includes(pair.split('=')[0] ?? ''));
  const url = kept.length > 0 ? `${base}?${kept.join('&')}` : base;

  const [root, sslnegotiation] = [given('sslrootcert'), given('sslnegotiation')];
  // `pg` verifies the server fully when one of these comes without a mode, and such a URL must not become weaker.
  const impliesTls =
    root === 'system' ||
    sslnegotiation === 'direct' ||
    ['sslrootcert', 'sslcert', 'sslkey'].some((name) => query.get(name));
  const ssl = query.get('ssl');
  const asked =
    query.getAll('sslmode').at(-1) ||
    (ssl && (sslValues[ssl] ?? 'verify-full')) ||
    env.PGSSLMODE ||
    (impliesTls ? 'verify-full' : 'prefer');
  const mode = asked === 'no-verify' ? 'require' : modes.find((name) => name === asked);
  if (!mode) throw new Error(`sslmode is ${JSON.stringify(asked)}, but must be one of: ${modes.join(', ')}.`);
  if (root === 'system' && mode !== 'verify-full')
    throw new Error('sslrootcert=system needs sslmode=verify-full.');
  if (sslnegotiation === 'direct' && ['disable', 'allow', 'prefer'].includes(mode))
    throw new Error('sslnegotiation=direct needs sslmode=require, verify-ca or verify-full.');

  const host = query.get('host') || /^[^/]*\/\/(?:[^/]*@)?([^/]*)/.exec(base)?.[1] || env.PGHOST || '';
  // A Unix socket never uses TLS, whatever the mode.
  if (mode === 'disable' || /^(\/|%2f)/i.test(host)) return { url, attempts: () => [false] };

  const defaultRoot = join(env.HOME ?? homedir(), '.postgresql', 'root.crt');
  const rootFile = root ?? (existsSync(defaultRoot) ? defaultRoot : undefined);
  return {
    url,
    sslnegotiation,
    attempts() {
      const ca = root === 'system' || asked === 'no-verify' ? undefined : readPem('sslrootcert', rootFile);
      const tls = {
        ...verification(mode, ca),
        cert: readPem('sslcert', given('sslcert')),
        key: readPem('sslkey', given('sslkey')),
      };
      return mode === 'allow' ? [false, tls] : mode === 'prefer' ? [tls, false] : [tls];
    },
  };
}
