import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { MiB } from '@/lib/model/objects/parts';
import { apiClient } from '../support/api-client';
import { onEachDatabase, onLocalStore, onPostgres, through } from '../support/contract';
import { freshPostgres } from '../support/postgres';
import { share } from '../support/shares';
import { startProxy } from '../support/storage-proxy';
import { startStrata } from '../support/strata';
import { TestBucket } from '../support/test-bucket';
import { unzip } from '../support/zip';

const behindProxy = { STRATA_TRUSTED_PROXIES: '127.0.0.1' };
const from = (address: string) => ({ 'x-forwarded-for': address });
const basic = (password: string) => ({ authorization: `Basic ${btoa(`:${password}`)}` });

/** More than the sockets between the console and a test can buffer, so that an unread download stays running. */
const large = randomBytes(24 * MiB);

async function ticketOf(link, query = {}, headers = {}) {
  return (await link.download(query, { headers, redirect: 'manual' })).headers.get('location');
}

async function fetched(url: string, headers = {}) {
  const reply = await fetch(url, { headers });
  return { status: reply.status, bytes: Buffer.from(await reply.arrayBuffer()) };
}

const statusOf = async (url: string, headers = {}) => (await fetched(url, headers)).status;

/** Starts a download and reads none of it. */
async function paused(url: string, headers = {}): Promise<IncomingMessage> {
  const request = get(url, { headers, agent: false });
  onTestFinished(() => void request.destroy());
  return (await once(request, 'response'))[0];
}

onEachDatabase((stage) => {
  async function limited(content: string | Buffer, terms = {}) {
    const bucket = await stage.makeBucket();
    await bucket.put('a.bin', content);
    return share(stage.api, bucket, { key: 'a.bin', maxDownloads: 1, ...terms });
  }

  test('no range gives a second copy of a link for one download', async () => {
    const link = await limited('0123456789');
    const ticket = await ticketOf(link);
    expect((await fetched(ticket, { range: 'bytes=0-' })).bytes.toString()).toBe('0123456789');
    for (const range of ['bytes=0-', 'bytes=0-9', 'bytes=-10', 'bytes=-999'])
      for (const url of [ticket, `${link.url}/download`])
        expect(await statusOf(url, { range }), range).toBe(410);
    expect(await statusOf(ticket, { range: 'bytes=0-4' })).toBe(206);
    expect(await statusOf(ticket, { range: 'bytes=5-9' })).toBe(410);
    expect((await link.now()).downloads).toBe(1);
  });

  test('twenty ranges at once on one ticket give as many copies as the link has downloads', async () => {
    const link = await limited('0123456789', { maxDownloads: 3 });
    const ticket = await ticketOf(link);
    const statuses = await Promise.all(
      Array.from({ length: 20 }, () => statusOf(ticket, { range: 'bytes=0-' })),
    );
    expect(statuses.sort()).toEqual([...Array(3).fill(206), ...Array(17).fill(410)]);
    expect((await link.now()).downloads).toBe(3);
  });

  test('a preview pays for looking at the file and saving it, and for no third copy', async () => {
    const link = await limited('0123456789');
    const { url } = (await link.visitor.post(`${link.path}/view`, { json: {} })).body;
    expect([await statusOf(url), await statusOf(`${url}&download=true`)]).toEqual([200, 200]);
    expect([await statusOf(url), await statusOf(url, { range: 'bytes=0-' })]).toEqual([410, 410]);
  });

  test('a download resumes from another address while its first connection still hangs', async () => {
    const link = await limited(large);
    const ticket = await ticketOf(link);
    await paused(ticket);
    const rest = await fetched(ticket, { range: 'bytes=1000-', ...from('192.0.2.7') });
    expect(rest.bytes.equals(large.subarray(1000))).toBe(true);
    expect((await link.now()).downloads).toBe(1);
  });

  test('another address needs the password, and its first use of a ticket is logged', async () => {
    const link = await limited('0123456789', { password: 'first' });
    const ticket = await ticketOf(link, {}, basic('first'));
    const range = 'bytes=0-0';
    expect(await statusOf(ticket, { range })).toBe(206);
    expect(await statusOf(ticket, { range, ...from('192.0.2.1') })).toBe(401);
    for (const address of ['192.0.2.2', '192.0.2.2', '192.0.2.3'])
      expect(await statusOf(ticket, { range, ...from(address), ...basic('first') })).toBe(206);
    const log = await stage.api.all(`/shares/${link.id}/log`);
    expect(log.reverse().map(({ action, address, outcome }) => [action, address, outcome])).toEqual([
      ['visit.download', '127.0.0.1', 'ok'],
      ['visit.fetch', '192.0.2.1', 'refused'],
      ['visit.fetch', '192.0.2.2', 'ok'],
      ['visit.fetch', '192.0.2.3', 'ok'],
    ]);
  });

  test('a new password ends tickets and running downloads, and another edit does not', async () => {
    const link = await limited(large, { password: 'first', maxDownloads: null });
    const ticket = await ticketOf(link, {}, basic('first'));
    const [kept, ended] = [await paused(ticket), await paused(ticket)];
    await stage.api.patch(`/shares/${link.id}`, { json: { note: 'The final cut.' } });
    expect((await buffer(kept)).length).toBe(large.length);
    await stage.api.patch(`/shares/${link.id}`, { json: { password: 'second' } });
    await expect(buffer(ended)).rejects.toThrow();
    expect(await statusOf(ticket, { range: 'bytes=0-0' })).toBe(410);
  });
}, behindProxy);

onPostgres((stage) => {
  test('replicas share a ticket’s bytes, and revoking on one ends a file and a ZIP on the other', async () => {
    const env = {
      STRATA_DATABASE_URL: await freshPostgres(),
      STRATA_SECRET: 'a secret that both replicas share, for tests',
      ...through(stage),
    };
    const [one, other] = await Promise.all([startStrata({ env }), startStrata({ env })]);
    onTestFinished(async () => void (await Promise.all([one.stop(), other.stop()])));
    const bucket = await TestBucket.create(stage.s3, 'default');
    await Promise.all([bucket.put('large', large), bucket.put('small', 'text')]);
    const link = await share(apiClient(one.url), bucket, { prefix: '', maxDownloads: 4 });
    const zip = await paused(`${link.url}/download`);
    const file = await paused(await ticketOf(link, { path: 'large' }));

    const ticket = await ticketOf(link, { path: 'small' });
    const statuses = await Promise.all(
      Array.from({ length: 20 }, (_, n) =>
        statusOf(ticket.replace(one.url, [one, other][n % 2].url), { range: 'bytes=0-' }),
      ),
    );
    expect(statuses.filter((status) => status === 206)).toHaveLength(2);

    await apiClient(other.url).delete(`/shares/${link.id}`);
    const endings = async () =>
      (await apiClient(other.url).all(`/shares/${link.id}/log`)).filter(({ detail }) => /ended/.test(detail));
    await expect.poll(endings, { timeout: 10_000 }).toHaveLength(2);
    for (const reply of [zip, file]) await expect(buffer(reply)).rejects.toThrow();
  });
});

onLocalStore((stage) => {
  describe('slow downloads', () => {
    let bucket: TestBucket;
    beforeAll(async () => {
      bucket = await stage.makeBucket();
      await Promise.all([bucket.put('large', large), bucket.put('in/small', 'text')]);
    });

    test('of one link leave room for its other visitors, other links and signed-in users', async () => {
      const [flooded, other] = await Promise.all(
        [1, 2].map(() => share(stage.api, bucket, { prefix: '', maxDownloads: 1000 })),
      );
      const ticket = await ticketOf(flooded, { path: 'large' });
      const flood = (url: string, length: number) => Promise.all(Array.from({ length }, () => paused(url)));
      const [files, zips] = await Promise.all([flood(ticket, 260), flood(`${flooded.url}/download`, 10)]);
      const running = (replies) => replies.filter(({ statusCode }) => statusCode !== 429);
      expect([running(files).length, running(zips).length]).toEqual([32, 4]);

      expect((await stage.api.get(`${bucket.path}/objects`)).status).toBe(200);
      expect((await stage.api.get(`${bucket.path}/content?key=in/small`)).status).toBe(200);
      for (const path of ['in/small', 'in/']) {
        expect(await statusOf(`${other.url}/download?path=${path}`)).toBe(200);
        expect(await statusOf(`${flooded.url}/download?path=${path}`, from('192.0.2.9'))).toBe(200);
      }
      for (const reply of [...files, ...zips]) reply.destroy();
      for (const path of ['in/small', 'in/'])
        expect(await statusOf(`${flooded.url}/download?path=${path}`)).toBe(200);
    });

    test('go on where storage closes its connection, as it does during a long pause', async () => {
      const proxy = await startProxy(() => stage.strata.storeEndpoint);
      const strata = await startStrata({ env: through(stage, proxy.endpoint) });
      onTestFinished(async () => void (await Promise.all([strata.stop(), proxy.close()])));
      const link = await share(apiClient(strata.url), new TestBucket(stage.s3, 'default', bucket.name), {
        prefix: '',
        maxDownloads: 2,
      });
      const closeEarly = () =>
        proxy.trap(
          ({ request, url }) =>
            request.method === 'GET' && url.pathname.endsWith('/large') && !url.searchParams.has('tagging'),
          async ({ forward, response }) => {
            const reply = await forward();
            const start = (await buffer(reply)).subarray(0, MiB);
            response.writeHead(reply.statusCode, reply.headers).write(start, () => response.destroy());
          },
        );
      closeEarly();
      closeEarly();
      const part = await fetched(`${link.url}/download?path=large`, { range: 'bytes=5-4000004' });
      expect(part.bytes.equals(large.subarray(5, 4_000_005))).toBe(true);
      closeEarly();
      expect((await unzip((await fetched(`${link.url}/download`)).bytes)).large.equals(large)).toBe(true);
      expect(proxy.unsprung()).toBe(0);
    });
  });
}, behindProxy);
