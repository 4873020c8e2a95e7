import { expect, test } from 'vitest';
import { apiClient, signedIn } from '../support/api-client';
import { onEachDatabase, refusal } from '../support/contract';
import { newToken, newUser, tokenIn, totpCode } from '../support/people';
import { admin } from '../support/strata';

const viewer = { role: 'viewer', connection: 'local' };

onEachDatabase((stage) => {
  const stranger = () => apiClient(stage.strata.url, {});
  const user = (...args) => newUser(stage.strata.url, ...args);
  const signIn = ({ email, password }, more = {}) =>
    stranger().post('/sign-in', { json: { email, password, ...more } });
  const redeem = (link, password = 'a brand new password') =>
    stranger().post('/password-link', { json: { token: tokenIn(link), password } });

  test('an invitation sets a password once, and a newer link withdraws it', async () => {
    const json = { email: 'Invited@Example.test', name: 'Invited' };
    const { id, invitation } = (await stage.api.post('/users', { json })).body;
    expect(await stage.api.post('/users', { json })).toMatchObject(refusal(409, 'conflict'));
    const again = (await stage.api.post(`/users/${id}/password-link`)).body;
    expect(await redeem(invitation.url)).toMatchObject(refusal(410, 'gone'));
    expect(
      (await stranger().get('/password-link', { query: { token: tokenIn(again.url) } })).body,
    ).toMatchObject({ email: 'invited@example.test', invitation: true });
    const replies = await Promise.all([redeem(again.url), redeem(again.url)]);
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 410]);
    expect((await signIn({ ...json, password: 'a brand new password' })).status).toBe(204);
  });

  test('a reset link expires, and using one ends the old password and sign-ins', async () => {
    const person = await user();
    const link = async () => (await stage.api.post(`/users/${person.id}/password-link`)).body.url;
    const old = await link();
    await stage.db
      .updateTable('password_links')
      .set({ expires_at: new Date().toISOString() })
      .where('user_id', '=', person.id)
      .execute();
    expect(await redeem(old)).toMatchObject(refusal(410, 'gone'));
    await redeem(await link());
    expect([(await person.api.get('/me')).status, (await signIn(person)).status]).toEqual([401, 401]);
  });

  test('changing a password needs the old one, and ends the other sign-ins', async () => {
    const person = await user();
    const elsewhere = await signedIn(stage.strata.url, person);
    const change = (currentPassword) =>
      person.api.put('/me/password', { json: { currentPassword, newPassword: 'a brand new password' } });
    expect(await change('a guess')).toMatchObject(refusal(403, 'forbidden', /current password/));
    const cookie = (await change(person.password)).headers.getSetCookie()[0].split(';')[0];
    expect((await apiClient(stage.strata.url, { cookie }).get('/me')).status).toBe(200);
    expect([(await elsewhere.get('/me')).status, (await signIn(person)).status]).toEqual([401, 401]);
  });

  test('people list and end their own sign-ins, and nobody else’s', async () => {
    const [person, other] = [await user(), await user()];
    const elsewhere = await signedIn(stage.strata.url, person);
    const { id, address } = (await elsewhere.all('/me/sign-ins')).find(({ current }) => current);
    expect(address).toBe('127.0.0.1');
    expect(await other.api.delete(`/me/sign-ins/${id}`)).toMatchObject(refusal(404, 'not-found'));
    await person.api.delete(`/me/sign-ins/${id}`);
    expect([(await elsewhere.get('/me')).status, (await person.api.get('/me')).status]).toEqual([401, 200]);
  });

  test('a disabled user is out at once, tokens too, until they are enabled', async () => {
    const person = await user([viewer]);
    const token = await newToken(stage.strata.url, [viewer], person.api);
    await stage.api.patch(`/users/${person.id}`, { json: { disabled: true } });
    expect([(await person.api.get('/me')).status, (await token.api.get('/me')).status]).toEqual([401, 401]);
    expect(await signIn(person)).toMatchObject(refusal(403, 'forbidden', /disabled/));
    await stage.api.patch(`/users/${person.id}`, { json: { disabled: false } });
    expect([(await signIn(person)).status, (await token.api.get('/me')).status]).toEqual([204, 200]);
  });

  test('with TOTP a password is not enough, and no code works twice', async () => {
    const person = await user();
    const { uri, recoveryCodes } = (
      await person.api.post('/me/totp', { json: { password: person.password } })
    ).body;
    const secret = new URL(uri).searchParams.get('secret');
    expect((await signIn(person)).status).toBe(204);
    expect(await person.api.post('/me/totp/confirm', { json: { code: 'wrong' } })).toMatchObject(
      refusal(400, 'invalid'),
    );
    expect((await person.api.post('/me/totp/confirm', { json: { code: totpCode(secret) } })).status).toBe(
      204,
    );

    const halfway = await signIn(person);
    expect(halfway).toMatchObject(refusal(401, 'code-required'));
    expect(halfway.headers.getSetCookie()).toEqual([]);
    expect(await signIn(person, { code: totpCode(secret, 9) })).toMatchObject(
      refusal(401, 'unauthenticated', /code/),
    );
    expect(await stage.api.all('/audit', { actor: person.email, action: 'session.ask' })).toMatchObject([
      { outcome: 'ok' },
    ]);
    expect(await stage.api.all('/audit', { actor: person.email, q: 'code-required' })).toEqual([]);
    expect(recoveryCodes.join('')).not.toMatch(/[01il5os2z]/i);
    const withCode = (code) =>
      signedIn(stage.strata.url, { email: person.email, password: person.password, code });
    let page;
    for (const code of [totpCode(secret, 1), recoveryCodes[0].toUpperCase().replaceAll('-', ' ')]) {
      page = await withCode(code);
      expect((await page.get('/me')).body.totp).toBe(true);
      expect((await signIn(person, { code })).status).toBe(401);
    }
    expect((await page.get('/me/recovery-codes')).body).toEqual({ left: 9 });
    const renew = (password) => page.post('/me/recovery-codes', { json: { password } });
    expect(await renew('a guess')).toMatchObject(refusal(403, 'forbidden'));
    const renewed = (await renew(person.password)).body.recoveryCodes;
    expect((await signIn(person, { code: recoveryCodes[1] })).status).toBe(401);
    const reset = await redeem(
      (await stage.api.post(`/users/${person.id}/password-link`)).body.url,
      person.password,
    );
    expect([reset.body, reset.headers.getSetCookie()]).toEqual([{ signedIn: false }, []]);
    page = await withCode(renewed[0]);
    await stage.api.delete(`/users/${person.id}/totp`);
    expect([(await page.get('/me')).status, (await signIn(person)).status]).toEqual([401, 204]);
  });

  test('wrong guesses lock one user, until an admin or a reset link lifts the lock', async () => {
    const [person, other] = [await user(), await user()];
    const lockOf = async ({ id }) => (await stage.api.get(`/users/${id}`)).body.lockedUntil;
    const link = async () => (await stage.api.post(`/users/${person.id}/password-link`)).body.url;
    for (const lift of [
      () => stage.api.delete(`/users/${person.id}/lock`),
      async () => redeem(await link(), person.password),
    ]) {
      await Promise.all(Array.from({ length: 10 }, () => signIn({ ...person, password: 'a guess' })));
      expect(await signIn(person)).toMatchObject(refusal(429, 'rate-limited'));
      expect([await lockOf(person), await lockOf(other)]).toEqual([expect.any(String), null]);
      await lift();
      expect([await lockOf(person), (await signIn(person)).status]).toEqual([null, 204]);
    }
  });

  test('a grant cannot be given twice, even at once, and neither can a price', async () => {
    const json = { ...viewer, userId: (await user()).id };
    const replies = await Promise.all(
      [json, json, { ...json, bucket: 'reports' }].map((one) => stage.api.post('/grants', { json: one })),
    );
    expect(replies.map(({ status }) => status).sort()).toEqual([201, 201, 409]);
    const prices = ['GLACIER', 'glacier'].map((storageClass) => ({
      connection: 'local',
      storageClass,
      perGiBMonth: 1,
    }));
    expect((await stage.api.patch('/rules', { json: { prices } })).body.fields).toEqual([
      { path: 'prices.1.storageClass', message: expect.stringContaining('already has a price') },
    ]);
  });

  test('a token is stored hashed, cannot exceed its owner, and ends by date or by revoking', async () => {
    const { url } = stage.strata;
    const [person, other] = [await user([viewer]), await user()];
    const stronger = { name: 't', grants: [{ ...viewer, role: 'editor' }] };
    expect(await person.api.post('/tokens', { json: stronger })).toMatchObject(
      refusal(403, 'forbidden', /more than its owner/),
    );
    const [kept, revoked] = [
      await newToken(url, [viewer], person.api),
      await newToken(url, [viewer], person.api),
    ];
    expect((await kept.api.get('/me')).status).toBe(200);
    expect(
      JSON.stringify([
        await stage.db.selectFrom('tokens').selectAll().execute(),
        await person.api.all('/tokens'),
        await stage.api.all('/audit'),
      ]),
    ).not.toContain(kept.token);
    expect(await other.api.all('/tokens')).toEqual([]);
    expect(await other.api.delete(`/tokens/${revoked.id}`)).toMatchObject(refusal(404, 'not-found'));
    await person.api.delete(`/tokens/${revoked.id}`);
    expect(await person.api.all('/tokens')).toMatchObject([{ id: kept.id, lastUsedAt: expect.any(String) }]);
    await stage.db
      .updateTable('tokens')
      .set({ expires_at: new Date().toISOString() })
      .where('id', '=', kept.id)
      .execute();
    expect([(await kept.api.get('/me')).status, (await revoked.api.get('/me')).status]).toEqual([401, 401]);
  });

  test('the last admin cannot be removed, disabled or demoted, also not by a race', async () => {
    const { id } = (await (await signedIn(stage.strata.url, admin)).get('/me')).body;
    await stage.api.post('/users', {
      json: { email: 'never-came@example.test', name: 'Invited admin', admin: true },
    });
    const last = refusal(409, 'conflict', /last admin/);
    expect(await stage.api.delete(`/users/${id}`)).toMatchObject(last);
    for (const json of [{ admin: false }, { disabled: true }])
      expect(await stage.api.patch(`/users/${id}`, { json })).toMatchObject(last);
    const second = await user([], { admin: true });
    const replies = await Promise.all(
      [id, second.id].map((one) => stage.api.patch(`/users/${one}`, { json: { admin: false } })),
    );
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 409]);
  });

  test('an edit lock is seen by others, renewed by its holder, released by a manager, and lapses', async () => {
    const bucket = await stage.makeBucket();
    const holding = (role) =>
      newUser(stage.strata.url, [{ role, connection: 'local', bucket: bucket.name, prefix: 'a_/' }]);
    const [holder, other, manager] = await Promise.all(['editor', 'editor', 'manager'].map(holding));
    const take = async (api, key) => (await api.post(`${bucket.path}/editors`, { json: { key } })).body;
    const editors = () => other.api.all(`${bucket.path}/editors`, { key: 'a_/x' });
    const expireAt = (time) => stage.db.updateTable('edit_locks').set({ expires_at: time }).execute();
    const lock = await take(holder.api, 'a_/x');
    const path = `/edit-locks/${lock.id}`;
    await take(stage.api, 'ab/x');
    const longer = await take(other.api, 'a_/x2');
    expect(await editors()).toEqual([{ ...lock, holder: holder.email }]);
    const listed = await manager.api.all(`${bucket.path}/edit-locks`, { prefix: 'a_/', limit: 1 });
    expect(listed.map(({ key }) => key).sort()).toEqual(['a_/x', 'a_/x2']);
    for (const refused of [other.api.put(path), other.api.delete(path), manager.api.put(path)])
      expect(await refused).toMatchObject(refusal(403, 'forbidden'));
    expect((await manager.api.delete(`/edit-locks/${longer.id}`)).status).toBe(204);
    expect(await other.api.put(`/edit-locks/${longer.id}`)).toMatchObject(refusal(410, 'gone'));

    const soon = Date.now() + 60_000;
    await expireAt(soon);
    await holder.api.put(path);
    const renewed = stage.db.selectFrom('edit_locks').select('id').where('expires_at', '>', soon);
    expect(await renewed.execute()).toEqual([{ id: lock.id }]);
    await expireAt(Date.now() - 1000);
    expect(await editors()).toEqual([]);
    expect(await holder.api.put(path)).toMatchObject(refusal(410, 'gone', /expired/));
  });

  test('favourites are each person’s own, are kept once, and have a limit', async () => {
    const [one, two] = await Promise.all([newUser(stage.strata.url), newUser(stage.strata.url)]);
    const place = (prefix) => ({ connection: 'local', bucket: 'reports', prefix });
    const add = (prefix) => one.api.put('/me/favourites', { query: place(prefix) });
    for (const prefix of ['a b+%20/', '', 'a b+%20/']) expect((await add(prefix)).status).toBe(204);
    await two.api.delete('/me/favourites', { query: place('a b+%20/') });
    await one.api.delete('/me/favourites', { query: place('') });
    expect(await one.api.all('/me/favourites')).toEqual([place('a b+%20/')]);
    expect(await two.api.all('/me/favourites')).toEqual([]);

    const more = Array.from({ length: 199 }, (_, n) => ({ ...place(`${n}/`), user_id: one.id }));
    await stage.db.insertInto('favourites').values(more).execute();
    expect(await add('one-too-many/')).toMatchObject(refusal(409, 'conflict', /200 favourites/));
    expect((await add('7/')).status).toBe(204);
    expect((await stage.api.delete(`/users/${one.id}`)).status).toBe(204);
    expect(await stage.db.selectFrom('favourites').selectAll().execute()).toEqual([]);
  });
});
