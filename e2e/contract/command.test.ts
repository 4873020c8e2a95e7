import { existsSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { version } from '../../package.json';
import { absent, apiClient, signedIn } from '../support/api-client';
import { sdkFor } from '../support/back-ends';
import { refusal } from '../support/contract';
import { freePorts } from '../support/free-ports';
import { serveOnLoopback } from '../support/storage-proxy';
import { admin, runStrata, scratchFolder, startStrata, storeKeys } from '../support/strata';
import { TestBucket } from '../support/test-bucket';

function folder() {
  const data = scratchFolder();
  onTestFinished(() => rmSync(data, { recursive: true, force: true }));
  return data;
}

async function start(options = {}) {
  const strata = await startStrata(options);
  onTestFinished(() => strata.stop());
  return strata;
}

const oneLine = (pattern) => ({
  code: 1,
  output: expect.stringMatching(new RegExp(`^strata: .*${pattern}.*\n$`)),
});

test('--version and --help work', async () => {
  expect(await runStrata(['--version']).exited).toEqual({ code: 0, output: `${version}\n` });
  expect(await runStrata(['--help']).exited).toEqual({
    code: 0,
    output: expect.stringContaining('strata reset-password EMAIL'),
  });
});

test.each([
  [['--port', 'eighty'], {}, '--port'],
  [['--colour'], {}, '--colour.. See strata --help'],
  [['serve'], {}, 'serve'],
  [[], { STRATA_ADMIN_TOKEN: 'short' }, 'STRATA_ADMIN_TOKEN.*32'],
  [['--port', '0'], { STRATA_URL: 'https://example.test/jobs' }, 'STRATA_URL.*/jobs of its own'],
])('%j with %j stops with one line that names the cause', async (args, env, cause) => {
  expect(await runStrata([...args, '--data', folder()], env).exited).toEqual(oneLine(cause));
});

test('a misspelt setting is named, and stops nothing', async () => {
  const strata = await start({ env: { STRATA_S3_ENDPIONT: 'http://127.0.0.1:1' } });
  await strata.printed(/^strata: STRATA_S3_ENDPIONT is not a setting/m);
  expect(strata.output().match(/is not a setting/g)).toHaveLength(1);
});

test('a taken port is named, the console’s or the store’s', async () => {
  const { port, close } = await serveOnLoopback(() => undefined);
  onTestFinished(close);
  const taken = `Port ${port} on 127.0.0.1 is already in use`;
  expect(await runStrata(['--port', `${port}`, '--data', folder()]).exited).toEqual(
    oneLine(`${taken}.*--port`),
  );
  const env = { STRATA_STORE_PORT: `${port}` };
  expect(await runStrata(['--port', '0', '--data', folder()], env).exited).toEqual(
    oneLine(`${taken}.*STRATA_STORE_PORT`),
  );
});

test('a data folder has one holder, and is free again after kill -9 with nothing lost', async () => {
  const data = folder();
  const first = await start({ data });
  const api = apiClient(first.url);
  await api.post('/connections/local/buckets', { json: { name: 'kept' } });
  await api.put('/connections/local/buckets/kept/content?key=a', { body: 'acknowledged', headers: absent });
  for (const command of [[], ['store']]) {
    expect(await runStrata([...command, '--port', '0', '--data', data]).exited).toEqual(
      oneLine(`in use by another Strata \\(process ${first.pid}\\)`),
    );
  }
  await first.signal('SIGKILL');
  const second = await start({ data });
  expect(
    (await apiClient(second.url).get('/connections/local/buckets/kept/content?key=a')).bytes.toString(),
  ).toBe('acknowledged');
  expect(statSync(join(data, 'secrets.json')).mode & 0o077).toBe(0);
  expect((await second.signal('SIGTERM')).code).toBe(0);
});

test('SIGTERM to npm start reaches the server, which stops cleanly', async () => {
  const data = folder();
  const npm = runStrata(['--port', '0', '--data', data], {}, [
    'npm',
    '--prefix',
    join(import.meta.dirname, '../..'),
    'start',
    '--',
  ]);
  await npm.printed(/Strata is ready/);
  expect((await npm.signal('SIGTERM')).code).toBe(0);
  expect(existsSync(join(data, 'pid'))).toBe(false);
});

test('the set-up link creates one admin, once', async () => {
  const strata = await start({ env: { STRATA_ADMIN_EMAIL: undefined, STRATA_ADMIN_PASSWORD: undefined } });
  const [, token] = await strata.printed(/\/setup\?token=(\S+)\n/);
  const setUp = (more) =>
    apiClient(strata.url, {}).post('/setup', { json: { token, name: 'Admin', ...admin, ...more } });
  expect(await setUp({ token: 'guess' })).toMatchObject(refusal(403, 'forbidden'));
  expect(await setUp({ password: 'short' })).toMatchObject(refusal(400, 'invalid', /12 characters/));
  const emails = ['one@example.test', 'two@example.test'];
  const replies = await Promise.all(emails.map((email) => setUp({ email })));
  expect(replies.map(({ status }) => status).sort()).toEqual([201, 410]);
  const email = emails[replies.findIndex(({ status }) => status === 201)];
  expect((await (await signedIn(strata.url, { ...admin, email })).get('/me')).body.access.admin).toBe(true);
});

test('reset-password lets an admin back in while the console runs, and ends their sign-ins', async () => {
  const strata = await start();
  const before = await signedIn(strata.url, admin);
  const { output } = await runStrata(['reset-password', admin.email, '--data', strata.data]).exited;
  const [, password] = /: (\S+)\n$/.exec(output);
  expect((await before.get('/me')).status).toBe(401);
  await expect(signedIn(strata.url, admin)).rejects.toThrow('401');
  expect((await (await signedIn(strata.url, { ...admin, password })).get('/me')).body.email).toBe(
    admin.email,
  );
  expect(await runStrata(['reset-password', 'nobody@example.test', '--data', strata.data]).exited).toEqual(
    oneLine('No user'),
  );
});

test('strata store serves S3 alone', async () => {
  const env = {
    STRATA_STORE_ACCESS_KEY: storeKeys.accessKeyId,
    STRATA_STORE_SECRET_KEY: storeKeys.secretAccessKey,
  };
  const store = runStrata(['store', '--port', '0', '--data', folder()], env);
  onTestFinished(() => store.signal('SIGKILL'));
  const [, endpoint] = await store.printed(/ready at (\S+)\n/);
  const bucket = await TestBucket.create(sdkFor({ endpoint, ...storeKeys }), 'local');
  await bucket.put('a', 'stored');
  expect(await bucket.text('a')).toBe('stored');
  expect((await store.signal('SIGTERM')).code).toBe(0);
});

test('one data folder serves one sub-path, after kill -9 another, and then the root', async () => {
  const data = folder();
  for (const subPath of ['/s3', '/tools/object_store-2', '']) {
    const [port] = await freePorts(1);
    const origin = `http://127.0.0.1:${port}`;
    const strata = await start({ data, port, env: { STRATA_URL: origin + subPath } });
    const home = await fetch(`${origin}${subPath}/`, { redirect: 'manual' });
    expect(home.status).toBe(200);
    const assets = [...(await home.text()).matchAll(/<(?:script|link) [^>]*(?:src|href)="([^"]+)"/g)].map(
      ([, path]) => path,
    );
    expect(assets.length).toBeGreaterThan(3);
    for (const path of new Set(assets)) {
      expect(path).toMatch(new RegExp(`^${subPath}/(_next/|icon|apple-touch-icon|manifest)`));
      expect((await fetch(origin + path, { method: 'HEAD' })).status).toBe(200);
    }
    expect((await apiClient(strata.url).get('/openapi.json')).body.servers).toEqual([
      { url: `${origin}${subPath}/api/v1` },
    ]);
    await strata.signal(subPath === '/s3' ? 'SIGKILL' : 'SIGTERM');
    expect(existsSync(join(data, 'sub-path-pages'))).toBe(subPath === '/s3');
  }
});
