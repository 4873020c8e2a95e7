import type { Bucket } from '../connection/connection';

interface LinkExpiry {
  expiresIn: number;
  expiresAt: string;
  caveat?: string;
}

/**
 * A signature expires with the credentials that made it. The relay signs each request again, so its links end only
 * when the keys cannot be renewed.
 */
export async function linkExpiry(bucket: Bucket, wanted: number, relayed: boolean): Promise<LinkExpiry> {
  const { keysExpireAt } = bucket.connection.settings;
  const { expiration, sessionToken } = relayed
    ? { expiration: keysExpireAt ? new Date(keysExpireAt) : undefined, sessionToken: undefined }
    : await bucket.signer.config.credentials();
  // A signature counts from the whole second.
  const now = Math.floor(Date.now() / 1000);
  const left = expiration ? Math.floor(expiration.getTime() / 1000) - now : Infinity;
  const expiresIn = Math.max(1, Math.min(wanted, left));
  const life = { expiresIn, expiresAt: new Date((now + expiresIn) * 1000).toISOString() };
  if (expiresIn < wanted)
    return {
      ...life,
      caveat: 'This link ends sooner than you asked, when the connection’s temporary keys do.',
    };
  if (sessionToken && !expiration)
    return {
      ...life,
      caveat: 'This link may end sooner: it is signed with temporary keys whose end is not known.',
    };
  return life;
}
