import { expect, test } from 'vitest';
import { apiClient, signedIn } from '../support/api-client';
import { onEachDatabase, refusal } from '../support/contract';
import { admin } from '../support/strata';

const signIn = (stage, forwardedFor, password) =>
  apiClient(stage.strata.url, { 'x-forwarded-for': forwardedFor, 'x-strata-address': forwardedFor }).post(
    '/sign-in',
    { json: { email: admin.email, password } },
  );
const tally = (replies, status) => replies.filter((reply) => reply.status === status).length;

onEachDatabase((stage) => {
  test('pages run only scripts with this request’s nonce, and name storage only to those who may open it', async () => {
    const policyOf = async (headers = {}) => {
      const reply = await fetch(`${stage.strata.url}/sign-in`, { headers });
      return { policy: reply.headers.get('content-security-policy'), html: await reply.text() };
    };
    const { policy, html } = await policyOf();
    const [, nonce] = /script-src 'self' 'nonce-([^']+)' 'strict-dynamic' 'wasm-unsafe-eval';/.exec(policy);
    const scripts = html.match(/<script[^>]*>/g);
    expect(scripts.filter((tag) => !tag.includes(`nonce="${nonce}"`))).toEqual([]);
    expect(policy).toMatch(/connect-src 'self';.*object-src 'none'.*frame-ancestors 'none'/);
    const { cookie } = await signedIn(stage.strata.url, admin);
    const second = (await policyOf({ cookie })).policy;
    expect([second.includes(nonce), second.includes(stage.strata.storeEndpoint)]).toEqual([false, true]);
  });

  test('a JSON body is cut off at its limit even when it gives no length', async () => {
    const body = ReadableStream.from(Array.from({ length: 40 }, () => Buffer.alloc(64 * 1024, ' ')));
    expect(await apiClient(stage.strata.url, {}).post('/sign-in', { body })).toMatchObject(
      refusal(413, 'too-large'),
    );
  });

  test('guesses stop at ten, however fast they come and whatever address they claim', async () => {
    const replies = await Promise.all(
      Array.from({ length: 16 }, (_, n) => signIn(stage, `198.51.100.${n}`, `guess ${n}`)),
    );
    expect([tally(replies, 401), tally(replies, 429)]).toEqual([10, 6]);
    expect(await signIn(stage, '203.0.113.1', admin.password)).toMatchObject(
      refusal(429, 'rate-limited', /15 minutes/),
    );
    expect(new Set((await stage.api.all('/audit')).map(({ address }) => address))).toEqual(
      new Set(['127.0.0.1']),
    );
    await stage.db.updateTable('rate_limits').set({ resets_at: Date.now() }).execute();
    expect((await signIn(stage, '203.0.113.1', admin.password)).status).toBe(204);
  });
});

onEachDatabase(
  (stage) => {
    test('behind a trusted proxy, one stranger’s guesses do not lock the owner out', async () => {
      const replies = await Promise.all(
        Array.from({ length: 11 }, (_, n) => signIn(stage, `192.0.2.${n}, 2001:db8::${n + 1}`, 'a guess')),
      );
      expect(tally(replies, 429)).toBe(1);
      expect((await signIn(stage, '203.0.113.1', admin.password)).status).toBe(204);
      expect((await stage.api.all('/audit'))[0]).toMatchObject({ address: '203.0.113.1', outcome: 'ok' });
    });
  },
  { STRATA_TRUSTED_PROXIES: '127.0.0.0/8' },
);
