import pg from 'pg';
import { readPostgresTls } from './postgres-tls';

const serverHasNoTls = (error: Error): boolean => error.message.includes('does not support SSL');
const isUntrusted = ({ code = '' }: NodeJS.ErrnoException): boolean => /CERT|SIGNATURE|ISSUER/.test(code);

/** Whether the same server might accept a connection with the other kind of encryption. Class 28 is a refused login. */
function refusesThisWay(error: NodeJS.ErrnoException): boolean {
  return serverHasNoTls(error) || isUntrusted(error) || /^(28|ERR_SSL|EPROTO$)/.test(error.code ?? '');
}

function explained(error: NodeJS.ErrnoException): Error {
  if (serverHasNoTls(error)) error.message = 'The server does not offer TLS, which sslmode demands.';
  else if (error.code === 'ERR_TLS_CERT_ALTNAME_INVALID')
    error.message = `The server’s certificate is for another host. ${error.message}`;
  else if (isUntrusted(error))
    error.message = `The server’s certificate is not trusted (${error.message}). Check that sslrootcert names the file of its authority.`;
  return error;
}

/** A pool whose connections follow the URL's `sslmode`. `pg` alone cannot try a second way, as `allow` and `prefer` do. */
export function openPool(
  address: string,
  options: pg.PoolConfig,
): { pool: pg.Pool; checkOut(): Promise<pg.PoolClient> } {
  const tls = readPostgresTls(address);
  let attempts = tls.attempts();
  /** Only while a caller waits for a second attempt do new connections take the second way. */
  let fallingBack = 0;

  class Client extends pg.Client {
    constructor(config?: pg.ClientConfig) {
      try {
        attempts = tls.attempts();
      } catch {
        // A certificate file may be missing for a moment while it is renewed, and the last one still serves.
      }
      const [first, second = first] = attempts;
      super({ ...config, ssl: fallingBack > 0 ? second : first });
    }
  }
  const sslnegotiation = tls.sslnegotiation as pg.PoolConfig['sslnegotiation'];
  const pool = new pg.Pool({ ...options, connectionString: tls.url, sslnegotiation, Client });

  async function fallBack(first: Error): Promise<pg.PoolClient> {
    if (attempts[1] === undefined || !refusesThisWay(first)) throw explained(first);
    fallingBack++;
    try {
      return await pool.connect();
    } catch (error) {
      const second = error as Error;
      if (serverHasNoTls(second)) throw first;
      if (!serverHasNoTls(first) && first.message !== second.message)
        second.message = `${explained(first).message.replace(/\.?$/, '.')} The second attempt, ${attempts[1] ? 'with' : 'without'} TLS, also failed: ${second.message}`;
      throw second;
    } finally {
      fallingBack--;
    }
  }
  return { pool, checkOut: () => pool.connect().catch(fallBack) };
}
