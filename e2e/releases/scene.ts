import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { absent, apiClient, whatever } from '../support/api-client';
import { local, sdkFor } from '../support/back-ends';
import { jobsOf, moment } from '../support/jobs';
import { newToken, newUser } from '../support/people';
import { scan } from '../support/scans';
import { share } from '../support/shares';
import { storeKeys, type Strata } from '../support/strata';
import { TestBucket } from '../support/test-bucket';

/** Whatever can expire does so after every release that will read it. */
const never = '2200-01-01T00:00:00.000Z';

/** In place of generated ones, so that nothing that is kept looks like a real secret. */
export function writeSecrets(data: string) {
  const secrets = { secret: 'a-secret-for-tests-only-0123456789abcdef', store: storeKeys };
  writeFileSync(join(data, 'secrets.json'), JSON.stringify(secrets), { mode: 0o600 });
}

/** Fills a console with one of everything. Gives the ways in, and what the API then answers. */
export async function setScene(strata: Strata) {
  const api = apiClient(strata.url);
  const ok = async (method: string, path: string, options = {}) => {
    const { status, body } = await api[method](path, options);
    assert(status < 300, `${method} ${path} answered ${status}: ${body?.detail}`);
    return body;
  };
  const access = local.access(strata);
  await ok('post', '/connections', {
    json: { id: 'stored', region: 'us-east-1', provider: 'other', ...access },
  });
  await ok('post', '/connections/local/buckets', { json: { name: 'kept', objectLock: true } });
  const bucket = new TestBucket(sdkFor(access), 'local', 'kept');
  const B = bucket.path;
  const write = (key: string, body: string) =>
    ok('put', `${B}/content`, { query: { key }, body, headers: whatever });

  const first = await write('site/index.html', 'good');
  await write('site/über uns+.txt', 'ü');
  await ok('patch', `${B}/object?key=site/index.html`, {
    json: { tags: { team: 'web' } },
    headers: whatever,
  });
  await bucket.put('data/large.bin', 'x'.repeat(300_000), { Metadata: { origin: 'outside' } });
  await write('data/deleted.txt', 'deleted');
  await ok('delete', `${B}/object?key=data/deleted.txt`, { headers: whatever });
  const held = { key: 'site/index.html', versionId: first.versionId };
  await ok('put', `${B}/legal-hold`, { query: held, json: { on: true, reason: 'Kept' } });
  await ok('put', `${B}/retention`, { query: held, json: { mode: 'GOVERNANCE', until: never } });
  await ok('put', `${B}/settings/tags`, { json: { TagSet: [{ Key: 'a', Value: 'b' }] }, headers: whatever });
  await ok('post', `${B}/watches`, { json: { prefix: 'site/' } });
  await scan(api, bucket);
  const at = await moment();
  await write('site/index.html', 'bad');
  const job = await jobsOf(() => api).run(bucket, { kind: 'restore', prefix: 'site/', at });
  await scan(api, bucket);

  const place = { connection: 'local', bucket: 'kept' };
  const user = await newUser(strata.url, [{ role: 'editor', ...place, prefix: 'site/' }]);
  const group = await ok('post', '/groups', { json: { name: 'Readers' } });
  await ok('put', `/groups/${group.id}/members/${user.id}`);
  await ok('post', '/grants', { json: { groupId: group.id, role: 'viewer', ...place } });
  const { token } = await newToken(strata.url, [{ role: 'viewer', ...place, prefix: 'site/' }], user.api, {
    expiresAt: never,
  });
  const terms = { password: 'a share password for tests only', expiresAt: never };
  const shared = await share(api, bucket, { ...held, ...terms });
  await ok('patch', '/rules', { json: { maxRetentionDays: 365 } });
  const upload = await ok('post', `${B}/uploads`, { json: { key: 'data/empty', size: 0 }, headers: absent });
  await ok('post', `/uploads/${upload.id}/complete`);

  const reads = [
    ...['/users', '/groups', '/grants', '/rules', '/shares', '/alerts', '/connections'],
    ...[`/jobs/${job.id}`, `/jobs/${job.id}/items`, '/audit?action=object.'],
    ...['', '/watches', '/usage', '/search?q=index', '/settings/tags', '/settings/tags/history'].map(
      (path) => B + path,
    ),
    ...['site/', 'data/'].map((prefix) => `${B}/objects?prefix=${prefix}&deleted=true`),
    ...['site/index.html', 'data/deleted.txt'].map((key) => `${B}/versions?key=${key}`),
    `${B}/objects?prefix=site/&at=${at}`,
    `${B}/object?${new URLSearchParams(held)}`,
    '/connections/stored/buckets/kept/object?key=data/large.bin',
  ];
  const answers = {};
  for (const path of reads) answers[path] = portable(await ok('get', path), strata);
  return {
    user: { email: user.email, password: user.password },
    token,
    share: { path: shared.path, password: terms.password },
    job: job.id,
    held,
    answers,
  };
}

/** Without the addresses, which differ at every start. */
export function portable(answer: unknown, { url, storeEndpoint }: Strata) {
  return JSON.parse(JSON.stringify(answer).replaceAll(storeEndpoint, 'STORE').replaceAll(url, 'CONSOLE'));
}
