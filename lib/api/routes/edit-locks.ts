import { z } from 'zod';
import {
  findEditLock,
  listEditLocks,
  releaseEditLock,
  renewEditLock,
  takeEditLock,
} from '@/lib/browsing/edit-locks';
import { editLockSchema } from '@/lib/model/schemas/browsing';
import { keySchema, pageOf, pageQuery, prefixSchema } from '@/lib/model/schemas/common';
import { bucketPath, type Finder, type FoundInBucket, route } from '../frame/route';

const findLock: Finder<FoundInBucket & { holderId: string }> = async ({ db }, { params: { id = '' } }) => {
  const { connection, bucket, object_key: path, holder_id: holderId, holder } = await findEditLock(db, id);
  return { place: { connection, bucket, path }, holderId, about: `Held by ${holder}` };
};

export const editLockRoutes = [
  route(
    {
      method: 'post',
      path: `${bucketPath}/editors`,
      summary: 'Tell others that you are editing a key. The lock stops nobody, and lapses after 90 seconds',
      needs: 'object:write',
      on: 'body.key',
      action: 'edit-lock.take',
      records: 'refusals',
      body: z.object({ key: keySchema }),
      reply: editLockSchema,
      creates: true,
    },
    ({ services, caller, params, body }) => takeEditLock(services.db, caller, { ...params, ...body }),
  ),
  route(
    {
      method: 'get',
      path: `${bucketPath}/editors`,
      summary: 'Who is editing a key',
      needs: 'object:read',
      on: 'query.key',
      action: 'edit-lock.read',
      query: z.object({ key: keySchema, ...pageQuery }),
      reply: pageOf(editLockSchema),
    },
    ({ services, params, query }) => listEditLocks(services.db, params, query),
  ),
  route(
    {
      method: 'get',
      path: `${bucketPath}/edit-locks`,
      summary: 'Everything that is being edited under a prefix',
      needs: 'edit-lock:manage',
      on: 'query.prefix',
      action: 'edit-lock.list',
      query: z.object({ prefix: prefixSchema.default(''), ...pageQuery }),
      reply: pageOf(editLockSchema),
    },
    ({ services, params, query }) => listEditLocks(services.db, params, query),
  ),
  route(
    {
      method: 'put',
      path: '/edit-locks/{id}',
      summary: 'Renew your lock',
      needs: 'object:write',
      on: 'found',
      action: 'edit-lock.renew',
      records: 'refusals',
      find: findLock,
      refuses: (caller, found) =>
        'holderId' in found && found.holderId === caller.id ? undefined : 'This lock is someone else’s.',
    },
    ({ services, params }) => renewEditLock(services.db, params.id),
  ),
  route(
    {
      method: 'delete',
      path: '/edit-locks/{id}',
      summary: 'Release your lock, or as a manager anyone’s',
      needs: 'object:read',
      on: 'found',
      action: 'edit-lock.release',
      records: 'outcome',
      find: findLock,
    },
    ({ services, params, caller, found, requirePermission }) => {
      if (found.holderId !== caller.id) requirePermission('edit-lock:manage');
      return releaseEditLock(services.db, params.id);
    },
  ),
];
