import { createHmac, randomBytes } from 'node:crypto';
import type { AuthServices } from '@/lib/services';
import { refuseLinkLocalEndpoints } from '@/lib/storage/connection/network/link-local';
import type { Connections } from '@/lib/storage/connection/registry';
import { bestKnownClock } from '@/lib/storage/connection/storage-clock';
import { Transport } from '@/lib/storage/connection/network/transport';
import { alertOf, alertOnConsoleClock } from './alerts';

type Keeper = Pick<AuthServices, 'db' | 'keyring'>;

interface Webhook {
  url: string;
  secret: string;
}

const name = 'webhook';
/** The wait before each retry. Together they span about a day. */
const waitsMs = [2, 30, 300, 1800, 3 * 3600, 6 * 3600, 12 * 3600].map((seconds) => seconds * 1000);
const answerMs = 10_000;
const transport = new Transport();

/** The whole URL is encrypted, because a webhook URL is often a secret. */
export async function readWebhook({ db, keyring }: Keeper): Promise<Webhook | undefined> {
  const row = await db.selectFrom('installation').select('value').where('name', '=', name).executeTakeFirst();
  return row && keyring.unseal<Webhook>(name, row.value);
}

export async function setWebhook({ db, keyring }: Keeper, url: string): Promise<Webhook> {
  await refuseLinkLocalEndpoints([url]);
  const webhook = { url, secret: `whsec_${randomBytes(32).toString('base64')}` };
  const value = keyring.seal(name, webhook);
  await db
    .insertInto('installation')
    .values({ name, value })
    .onConflict((clash) => clash.column('name').doUpdateSet({ value }))
    .execute();
  return webhook;
}

export async function removeWebhook({ db }: Keeper): Promise<void> {
  await db.deleteFrom('installation').where('name', '=', name).execute();
}

/** Returns the reason if the delivery failed. A redirect is not followed. */
export async function post(
  { url, secret }: Webhook,
  id: string,
  event: { type: string; data: object },
): Promise<string | undefined> {
  const [body, time] = [JSON.stringify(event), String(Math.floor(Date.now() / 1000))];
  const signature = createHmac('sha256', Buffer.from(secret.slice('whsec_'.length), 'base64'))
    .update(`${id}.${time}.${body}`)
    .digest('base64');
  const headers = {
    'content-type': 'application/json',
    'webhook-id': id,
    'webhook-timestamp': time,
    'webhook-signature': `v1,${signature}`,
  };
  try {
    const { status } = await transport.plain('POST', new URL(url), {
      headers,
      body: Buffer.from(body),
      timeoutMs: answerMs,
    });
    return status >= 200 && status < 300 ? undefined : `The webhook answered ${status}.`;
  } catch (error) {
    const { name, code, message } = error as NodeJS.ErrnoException;
    if (name === 'AbortError') return `The webhook did not answer in ${answerMs / 1000} seconds.`;
    return `The webhook did not answer. ${code === 'ECONNREFUSED' ? `Nothing listens at ${new URL(url).host}.` : message}`;
  }
}

/** Sends the alerts that are due. One may arrive twice, under the same id. */
export async function deliverAlerts(
  keeper: Keeper & { connections: Connections },
  consoleUrl: string,
): Promise<void> {
  const { db } = keeper;
  const due = await db
    .selectFrom('alerts')
    .selectAll()
    .where('deliver_at', '<=', Date.now())
    .orderBy('id')
    .limit(20)
    .execute();
  const webhook = due.length > 0 ? await readWebhook(keeper) : undefined;
  for (const row of due) {
    const { id, attempts } = row;
    const ofAlert = db.updateTable('alerts').where('id', '=', id);
    const claimed = await ofAlert
      .set({ attempts: attempts + 1, deliver_at: Date.now() + 3 * answerMs })
      .where('attempts', '=', attempts)
      .executeTakeFirst();
    if (claimed.numUpdatedRows === 0n) continue;
    const { webhookFailure, ...alert } = webhook
      ? await alertOnConsoleClock(db, alertOf(row), await bestKnownClock(keeper.connections, row))
      : alertOf(row);
    const rewindUrl = `${consoleUrl}/b/${alert.connection}/${alert.bucket}?${new URLSearchParams({ prefix: alert.prefix, at: alert.rewindTo }).toString()}`;
    const failure = webhook && (await post(webhook, id, { type: 'alert', data: { ...alert, rewindUrl } }));
    const wait = failure ? waitsMs[attempts] : undefined;
    await ofAlert.set({ failure: failure ?? null, deliver_at: wait ? Date.now() + wait : null }).execute();
  }
}
