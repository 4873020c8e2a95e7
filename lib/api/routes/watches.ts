import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { alertOnConsoleClock, dismissAlert, openAlerts, readAlert } from '@/lib/alerts/alerts';
import { addWatch, listWatches, readWatch, removeWatch } from '@/lib/alerts/watches';
import { post, readWebhook, removeWebhook, setWebhook } from '@/lib/alerts/webhook';
import { whyForbidden } from '@/lib/model/access';
import { Problem } from '@/lib/model/problem';
import { folderSchema, pageOf, pageQuery, ruled } from '@/lib/model/schemas/common';
import { alertSchema, watchSchema } from '@/lib/model/schemas/watch';
import { withClocks } from '@/lib/storage/connection/storage-clock';
import { bucketPath, type Finder, route } from '../frame/route';

const findBy =
  (read: typeof readAlert | typeof readWatch): Finder =>
  async ({ db }, { params }) => {
    const { connection, bucket, prefix } = await read(db, params.id ?? '');
    return { place: { connection, bucket, path: prefix } };
  };

function whyBadWebhook(text: string): string | undefined {
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text))
    return 'Give an address that begins with https:// or http://.';
  const { username, password } = new URL(text);
  return username || password ? 'Leave the user name and the password out of the address.' : undefined;
}

const ofWebhook = { path: '/webhook', needs: 'console:manage' } as const;

export const watchRoutes = [
  route(
    {
      method: 'get',
      path: `${bucketPath}/watches`,
      summary: 'A bucket’s watches on folders that you manage',
      needs: 'place:enter',
      on: 'bucket',
      action: 'watch.list',
      reply: pageOf(watchSchema),
    },
    async ({ services, params, caller }) => ({
      entries: (await listWatches(services.db, params)).filter(
        ({ prefix }) => !whyForbidden(caller.access, 'folder:watch', { ...params, path: prefix }),
      ),
      cursor: null,
    }),
  ),
  route(
    {
      method: 'post',
      path: `${bucketPath}/watches`,
      summary: 'Have each scan raise an alert for overwrites, deletions and lost versions under a prefix',
      needs: 'folder:watch',
      on: 'body.prefix',
      action: 'watch.add',
      body: z.object({ prefix: folderSchema }),
      reply: watchSchema,
      creates: true,
    },
    ({ services, params, body, caller }) =>
      addWatch(services.db, { ...params, ...body, owner: caller.actor }),
  ),
  route(
    {
      method: 'delete',
      path: '/watches/{id}',
      summary: 'End a watch',
      needs: 'folder:watch',
      on: 'found',
      action: 'watch.remove',
      find: findBy(readWatch),
    },
    ({ services, params }) => removeWatch(services.db, params.id),
  ),
  route(
    {
      method: 'get',
      path: '/alerts',
      summary: 'The open alerts on folders that you manage, newest first',
      needs: 'sign-in',
      action: 'alert.list',
      query: z.object(pageQuery),
      reply: pageOf(alertSchema),
    },
    async ({ services: { db, connections }, caller, query }) => {
      const { entries, cursor } = await openAlerts(db, caller.access, query);
      const alerts = await withClocks(connections, entries);
      return {
        entries: await Promise.all(alerts.map(([alert, clock]) => alertOnConsoleClock(db, alert, clock))),
        cursor,
      };
    },
  ),
  route(
    {
      method: 'delete',
      path: '/alerts/{id}',
      summary: 'Dismiss an alert, for everyone',
      needs: 'folder:watch',
      on: 'found',
      action: 'alert.dismiss',
      find: findBy(readAlert),
    },
    ({ services, params }) => dismissAlert(services.db, params.id),
  ),
  route(
    {
      ...ofWebhook,
      method: 'get',
      summary: 'The host that alerts are sent to',
      action: 'webhook.read',
      reply: z.object({ origin: z.string().nullable() }),
    },
    async ({ services }) => {
      const webhook = await readWebhook(services);
      return { origin: webhook ? new URL(webhook.url).origin : null };
    },
  ),
  route(
    {
      ...ofWebhook,
      method: 'put',
      summary: 'Send alerts to an address. The new signing secret is given only now',
      action: 'webhook.set',
      body: z.object({ url: ruled(whyBadWebhook, z.string().max(2048)) }),
      reply: z.object({ secret: z.string() }),
    },
    async ({ services, body, audit }) => {
      audit.add({ detail: new URL(body.url).origin });
      return { secret: (await setWebhook(services, body.url)).secret };
    },
  ),
  route(
    { ...ofWebhook, method: 'delete', summary: 'Stop sending alerts', action: 'webhook.remove' },
    ({ services }) => removeWebhook(services),
  ),
  route(
    {
      ...ofWebhook,
      method: 'post',
      path: '/webhook/test',
      summary: 'Send a test event',
      action: 'webhook.test',
      reply: z.object({ failure: z.string().nullable() }),
    },
    async ({ services, audit }) => {
      const webhook = await readWebhook(services);
      if (!webhook) throw new Problem('conflict', 'No webhook is set.');
      const failure = await post(webhook, randomUUID(), { type: 'test', data: {} });
      if (failure) audit.add({ outcome: 'failed', detail: failure });
      return { failure: failure ?? null };
    },
  ),
];
