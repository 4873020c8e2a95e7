import { z } from 'zod';
import { forgetConnection } from '@/lib/auth/grants';
import { forgetBuckets } from '@/lib/indexing/deleted-buckets';
import { whyForbidden } from '@/lib/model/access';
import { whyNotEditable } from '@/lib/model/connections/connection-rules';
import { pageInMemory } from '@/lib/model/in-memory-pages';
import { pageOf, pageQuery } from '@/lib/model/schemas/common';
import {
  type ConnectionChange,
  connectionChangeSchema,
  type ConnectionEntry,
  connectionSchema,
  type ConnectionTest,
  connectionTestSchema,
  newConnectionSchema,
  presetSchema,
} from '@/lib/model/schemas/connection';
import { revokeShares } from '@/lib/sharing/shares';
import { testConnection } from '@/lib/storage/bucket/test-connection';
import type { Connection } from '@/lib/storage/connection/connection';
import { type Provider, providerIds, providers } from '@/lib/storage/connection/presets/providers';
import { describeFields } from '../frame/describe-fields';
import { type CallAudit, route } from '../frame/route';

const needs = 'console:manage';
const provider = z.enum(providerIds, `Give one of: ${providerIds.join(', ')}.`).optional();
const newSchema = newConnectionSchema.extend({ provider });
const changeSchema = connectionChangeSchema.extend({ provider });

function entryOf({ id, region, provider, settings }: Connection, admin: boolean): ConnectionEntry {
  const entry = {
    id,
    region,
    provider: settings.provider,
    providerLabel: provider.label,
    lacks: [...provider.lacks],
    mayKeepVersions: provider.mayKeepVersions || undefined,
    readOnly: settings.readOnly ?? false,
    declared: whyNotEditable(id) !== undefined,
  };
  return admin ? { credentials: 'keys', ...settings, ...entry } : entry;
}

/** The new values, for the audit log. Secrets are only mentioned. */
function describeChange(change: ConnectionChange): string {
  const { accessKeyId, secretAccessKey, sessionToken, caCertificate, role, ...plain } = change;
  return describeFields({
    ...plain,
    accessKeys: (accessKeyId ?? secretAccessKey ?? sessionToken) && 'replaced',
    caCertificate: caCertificate && 'replaced',
    role: role && role.arn,
  });
}

/** The request succeeds even if the test fails, so the audit entry needs the test's own outcome. */
async function testAndRecord(connection: Connection, audit: CallAudit): Promise<ConnectionTest> {
  const result = await testConnection(connection);
  const failure = result.steps.find(({ state }) => state === 'failed');
  if (failure) audit.add({ outcome: 'failed', detail: failure.detail });
  return result;
}

export const connectionRoutes = [
  route(
    {
      method: 'get',
      path: '/connections',
      summary: 'List the connections that you may open',
      needs: 'sign-in',
      action: 'connection.list',
      query: z.object(pageQuery),
      reply: pageOf(connectionSchema),
    },
    async ({ services, query, caller: { access } }) => {
      const entries = (await services.connections.all())
        .filter(({ id }) => whyForbidden(access, 'place:enter', { connection: id }) === undefined)
        .map((connection) => entryOf(connection, access.admin));
      return pageInMemory(entries, ({ id }) => id, query);
    },
  ),
  route(
    {
      method: 'post',
      path: '/connections',
      summary: 'Add a connection. Its endpoint is not contacted, and its keys never come back',
      needs,
      action: 'connection.add',
      body: newSchema,
      reply: connectionSchema,
      creates: true,
    },
    async ({ services, body, audit }) => {
      audit.add({ connection: body.id });
      return entryOf(await services.connections.add(body), true);
    },
  ),
  route(
    {
      method: 'patch',
      path: '/connections/{connection}',
      summary: 'Change a connection. A new endpoint needs the keys again',
      needs,
      action: 'connection.change',
      body: changeSchema,
      reply: connectionSchema,
    },
    async ({ services, params, body, audit }) => {
      const changed = await services.connections.change(params.connection, body);
      audit.add({ detail: describeChange(body) || undefined });
      return entryOf(changed, true);
    },
  ),
  route(
    {
      method: 'delete',
      path: '/connections/{connection}',
      summary: 'Remove a connection and every grant on it. Storage is not touched',
      needs,
      action: 'connection.remove',
    },
    ({ services, params: { connection } }) =>
      services.connections.remove(connection, async () => {
        await forgetConnection(services.db, connection);
        await forgetBuckets(services.db, { connection });
        await revokeShares(services, { connection });
      }),
  ),
  route(
    {
      method: 'post',
      path: '/connections/{connection}/test',
      summary: 'Test a connection step by step, as it is or with changes that are not saved',
      needs,
      action: 'connection.test',
      records: 'outcome',
      body: changeSchema,
      reply: connectionTestSchema,
    },
    async ({ services, params, body, audit }) =>
      testAndRecord(await services.connections.unsavedChange(params.connection, body), audit),
  ),
  route(
    {
      method: 'post',
      path: '/connection-test',
      summary: 'Test a connection before adding it',
      needs,
      action: 'connection.test-new',
      records: 'outcome',
      body: newSchema,
      reply: connectionTestSchema,
    },
    ({ services, body, audit }) => testAndRecord(services.connections.unsaved(body), audit),
  ),
  route(
    {
      method: 'get',
      path: '/providers',
      summary: 'List the provider presets',
      needs,
      action: 'provider.list',
      query: z.object(pageQuery),
      reply: pageOf(presetSchema),
    },
    ({ query }) => {
      const presets = Object.entries<Provider>(providers).map(
        ([id, { label, endpoint, region, addressing, note }]) => ({
          id,
          label,
          endpoint,
          region,
          addressing,
          note,
        }),
      );
      return pageInMemory(presets, ({ label }) => label.toLowerCase(), query);
    },
  ),
];
