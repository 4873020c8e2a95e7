import { z } from 'zod';
import { forgetIndex } from '@/lib/indexing/bucket-index';
import { whyForbidden } from '@/lib/model/access';
import { whyFixed } from '@/lib/model/connection-rules';
import { pageOf, pageQuery } from '@/lib/model/schemas/common';
import {
  connectionChangeSchema,
  type ConnectionEntry,
  connectionSchema,
  connectionTestSchema,
  newConnectionSchema,
  presetSchema,
} from '@/lib/model/schemas/connection';
import { pageInMemory } from '@/lib/model/in-memory-pages';
import type { Connection } from '@/lib/storage/connection/connection';
import { type Provider, providerIds, providers } from '@/lib/storage/connection/providers';
import { forgetConnection } from '@/lib/auth/grants';
import { revokeShares } from '@/lib/sharing/shares';
import { route } from '../frame/route';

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
    readOnly: settings.readOnly ?? false,
    declared: whyFixed(id) !== undefined,
  };
  return admin ? { credentials: 'keys', ...settings, ...entry } : entry;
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
    async ({ runtime, query, caller: { access } }) => {
      const entries = (await runtime.connections.all())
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
    async ({ runtime, body, note }) => {
      note({ connection: body.id });
      return entryOf(await runtime.connections.add(body), true);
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
    async ({ runtime, params, body, note }) => {
      const changed = await runtime.connections.change(params.connection, body);
      note({ detail: `Set ${Object.keys(body).join(', ') || 'nothing'}.` });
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
    ({ runtime, params: { connection } }) =>
      runtime.connections.remove(connection, async () => {
        await forgetConnection(runtime.db, connection);
        await forgetIndex(runtime.db, { connection });
        await revokeShares(runtime, { connection });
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
    ({ runtime, params, body }) => runtime.connections.test(params.connection, body),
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
    ({ runtime, body }) => runtime.connections.testNew(body),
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
      const presets = Object.entries<Provider>(providers).map(([id, { label, endpoint, region, note }]) => ({
        id,
        label,
        endpoint,
        region,
        note,
      }));
      return pageInMemory(presets, ({ label }) => label.toLowerCase(), query);
    },
  ),
];
