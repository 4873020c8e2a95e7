import { createHmac, randomBytes } from 'node:crypto';
import { apiClient, signedIn } from './api-client';

const password = 'a password for a test user';

async function created(reply) {
  const { status, body } = await reply;
  if (status !== 201) throw new Error(`Answered ${status}: ${body?.detail}`);
  return body;
}

/** Invites a user, accepts for them, and signs them in. */
export async function newUser(url: string, grants: object[] = [], more: { admin?: boolean } = {}) {
  const api = apiClient(url);
  const email = `user-${randomBytes(4).toString('hex')}@example.test`;
  const { id, invitation } = await created(
    api.post('/users', { json: { email, name: 'Test user', ...more } }),
  );
  await apiClient(url, {}).post('/password-link', { json: { token: tokenIn(invitation.url), password } });
  const held = await Promise.all(
    grants.map((grant) => created(api.post('/grants', { json: { userId: id, ...grant } }))),
  );
  return {
    id,
    email,
    password,
    grantIds: held.map((grant) => grant.id),
    api: await signedIn(url, { email, password }),
  };
}

export async function newToken(url: string, grants: object[], maker = apiClient(url), more = {}) {
  const { id, token } = await created(maker.post('/tokens', { json: { name: 'test', grants, ...more } }));
  return { id, token, api: apiClient(url, { authorization: `Bearer ${token}` }) };
}

export const tokenIn = (link: string) => new URL(link).searchParams.get('token');

/** What an authenticator app shows for a base32 secret (RFC 6238), now or some half minutes on. */
export function totpCode(secret: string, stepsAhead = 0) {
  const bits = [...secret]
    .map((char) => 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567'.indexOf(char).toString(2).padStart(5, '0'))
    .join('');
  const key = Buffer.from(bits.match(/.{8}/g).map((byte) => parseInt(byte, 2)));
  const counter = Buffer.alloc(8);
  counter.writeBigUInt64BE(BigInt(Math.floor(Date.now() / 30_000) + stepsAhead));
  const mac = createHmac('sha1', key).update(counter).digest();
  return String((mac.readUInt32BE(mac[19] & 15) & 0x7fffffff) % 1e6).padStart(6, '0');
}

/** Turns TOTP on for a user from `newUser`. Gives their new sign-in, and a code that has not been used yet. */
export async function withTotp(url: string, user) {
  const { uri } = (await user.api.post('/me/totp', { json: { password } })).body;
  const secret = new URL(uri).searchParams.get('secret');
  const { headers } = await user.api.post('/me/totp/confirm', { json: { code: totpCode(secret) } });
  const cookie = headers.getSetCookie()[0].split(';')[0];
  const used = new Set();
  const freshCode = () => {
    const code = [0, 1].map((step) => totpCode(secret, step)).find((one) => !used.has(one));
    used.add(code);
    return code;
  };
  return { ...user, api: { ...apiClient(url, { cookie, origin: url }), cookie }, freshCode };
}
