import { z } from 'zod';
import { withWriters } from '@/lib/audit/version-writers';
import { sortedPage } from '@/lib/browsing/sorted-lists';
import { grantsInside, whyForbidden } from '@/lib/model/access';
import { requireCondition } from '@/lib/model/condition';
import { foldersTowards } from '@/lib/model/in-memory-pages';
import { Problem } from '@/lib/model/problem';
import {
  flagSchema,
  keySchema,
  pageOf,
  pageQuery,
  type PageRequest,
  prefixSchema,
  timeSchema,
  versionIdSchema,
} from '@/lib/model/schemas/common';
import {
  type FolderPage,
  folderPageSchema,
  historyEntrySchema,
  objectRefSchema,
  writeResultSchema,
} from '@/lib/model/schemas/object';
import { sortQuery } from '@/lib/model/schemas/sorting';
import { generationPage } from '@/lib/storage/bucket/generations';
import { readVersioning } from '@/lib/storage/connection/bucket-versioning';
import { onConsoleClock, storageClock } from '@/lib/storage/connection/storage-clock';
import { listFolder } from '@/lib/storage/read/folder-listing';
import { historyPage } from '@/lib/storage/read/history';
import { listEachUnicodeForm } from '@/lib/storage/read/unicode-forms';
import { deleteObject, deleteVersion, undeleteObject } from '@/lib/storage/write/delete-object';
import { readBack } from '@/lib/storage/write/read-back';
import { restoreVersion } from '@/lib/storage/write/restore-version';
import { bucketPath, route } from '../frame/route';
import { requireFreshCode, withDeviceCode } from '../frame/safeguards';

export const objectRoutes = [
  route(
    {
      method: 'get',
      path: `${bucketPath}/objects`,
      summary: 'List one folder',
      needs: 'place:enter',
      on: 'query.prefix',
      action: 'object.list',
      query: z.object({
        prefix: prefixSchema.default('').describe('The folder. It may end in part of a name.'),
        deleted: flagSchema.describe('Adds what is deleted.'),
        at: timeSchema.optional().describe('As it was at this time. What was deleted by then is left out.'),
        anyUnicodeForm: flagSchema.describe(
          'The part of a name at the end of `prefix` matches in NFC and in NFD.',
        ),
        ...sortQuery,
        ...pageQuery,
      }),
      reply: folderPageSchema,
    },
    async ({ services, request, bucket, params, query, caller }) => {
      const place = { ...params, path: query.prefix };
      const at = query.at && (await storageClock(bucket)).toStorage(query.at);
      const list = async (part: PageRequest & { prefix: string }): Promise<FolderPage> => {
        if (whyForbidden(caller.access, 'object:list', place) !== undefined)
          return foldersTowards(
            grantsInside(caller.access, place).flatMap(({ prefix }) => prefix ?? []),
            part,
          );
        const page = await listFolder(bucket, { ...part, deleted: query.deleted, at });
        // After the listing, whose reply shows storage's clock without a further request.
        const clock = await storageClock(bucket);
        return {
          ...page,
          entries: page.entries.map((entry) => onConsoleClock(clock, entry)),
          self: page.self && onConsoleClock(clock, page.self),
        };
      };
      let self: FolderPage['self'];
      const read = async ({ cursor, limit }: PageRequest): Promise<FolderPage> => {
        const part = { prefix: query.prefix, cursor, limit };
        const page = await (query.anyUnicodeForm ? listEachUnicodeForm(part, list) : list(part));
        self ??= page.self;
        return page;
      };
      if (!query.sort) return read(query);
      const { signal } = request;
      return {
        ...(await sortedPage(services.db, { caller, query: { ...query, ...params }, signal, read })),
        self,
      };
    },
  ),
  route(
    {
      method: 'get',
      path: `${bucketPath}/versions`,
      summary: 'A key’s versions and delete markers, newest first',
      needs: 'object:read',
      on: 'query.key',
      action: 'object.history',
      query: z.object({ key: keySchema, ...pageQuery }),
      reply: pageOf(historyEntrySchema),
    },
    async ({ services, bucket, params, query }) => {
      const list = bucket.connection.provider.keepsGenerations ? generationPage : historyPage;
      const { entries, cursor } = await list(bucket, query);
      const clock = await storageClock(bucket);
      const shown = entries.map((entry) => onConsoleClock(clock, entry));
      return { entries: await withWriters(services.db, { ...params, key: query.key }, shown), cursor };
    },
  ),
  route(
    {
      method: 'delete',
      path: `${bucketPath}/object`,
      summary: 'Delete the current object, or with `versionId` one version or marker permanently',
      needs: 'object:delete',
      on: 'query.key',
      action: 'object.delete',
      canRequireUndo: true,
      query: objectRefSchema.extend({ bypassGovernance: flagSchema }),
      condition: 'optional',
    },
    async (call) => {
      const { bucket, condition, requiresUndo, requirePermission, audit, warn } = call;
      const { key, versionId, bypassGovernance } = call.query;
      if (bypassGovernance) requirePermission('governance:bypass');
      if (versionId === undefined) {
        const expected = requireCondition(condition);
        await requireFreshCode(
          call,
          async () => !requiresUndo && (await readVersioning(bucket)) !== 'enabled',
        );
        const written = await deleteObject(bucket, key, expected);
        audit.add({ versionId: written.versionId });
        return warn(written.warning);
      }
      requirePermission('version:delete');
      if (requiresUndo)
        throw new Problem(
          'invalid',
          'Deleting a version is always permanent, so it does not take Strata-Require-Undo.',
        );
      audit.add({ detail: bypassGovernance ? 'Permanently, bypassing governance.' : 'Permanently.' });
      const withCode = await withDeviceCode(bucket, call.request);
      await requireFreshCode(call);
      return deleteVersion(withCode, { key, versionId }, { condition, bypassGovernance });
    },
  ),
  route(
    {
      method: 'post',
      path: `${bucketPath}/restore`,
      summary: 'Make an old version current again, as a new version. The condition is on the current object',
      needs: 'object:write',
      on: 'body.key',
      action: 'object.restore',
      canRequireUndo: true,
      body: z.object({ key: keySchema, versionId: versionIdSchema }),
      condition: 'required',
      reply: writeResultSchema,
    },
    ({ services, bucket, body, condition, audit }) => {
      audit.add({ detail: `From version ${body.versionId}.` });
      return restoreVersion(services.db, bucket, body, condition);
    },
  ),
  route(
    {
      method: 'post',
      path: `${bucketPath}/undelete`,
      summary: 'Remove the delete markers that hide a key’s newest version',
      needs: 'object:write',
      on: 'body.key',
      action: 'object.undelete',
      body: z.object({
        key: keySchema,
        markerId: versionIdSchema
          .optional()
          .describe('The marker that you saw on top. Another one there is a 412.'),
      }),
      reply: writeResultSchema,
    },
    async ({ bucket, request, body }) => {
      const versionId = await undeleteObject(await withDeviceCode(bucket, request), body.key, body);
      return readBack(bucket, body.key, { versionId });
    },
  ),
];
