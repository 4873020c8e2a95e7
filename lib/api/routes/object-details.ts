import { z } from 'zod';
import { isPublicGrant } from '@/lib/model/objects/acl';
import { aclSchema, aclStateSchema } from '@/lib/model/schemas/acl';
import { keySchema } from '@/lib/model/schemas/common';
import {
  archiveRestoreRequestSchema,
  checksumsSchema,
  objectDetailsSchema,
  objectRefSchema,
} from '@/lib/model/schemas/object';
import { attributeChangeSchema } from '@/lib/model/schemas/upload';
import { beginArchiveRestore } from '@/lib/storage/object/archive-restore';
import { changedAttributes } from '@/lib/storage/object/attribute-changes';
import { readChecksums } from '@/lib/storage/object/checksums';
import { changeAcl, readAclState } from '@/lib/storage/object/object-acl';
import { readDetails } from '@/lib/storage/object/object-details';
import { editAttributes } from '@/lib/storage/write/edit-attributes';
import { bucketPath, route } from '../frame/route';

const reading = { method: 'get', needs: 'object:read', query: objectRefSchema } as const;

export const objectDetailRoutes = [
  route(
    {
      ...reading,
      path: `${bucketPath}/object`,
      summary: 'The details of an object, or of one version',
      on: 'query.key',
      action: 'object.read',
      reply: objectDetailsSchema,
    },
    ({ bucket, query }) => readDetails(bucket, query),
  ),
  route(
    {
      method: 'patch',
      path: `${bucketPath}/object`,
      summary: 'Change headers, metadata, tags or storage class. All but tags take a new version',
      needs: 'object:write',
      on: 'query.key',
      action: 'object.edit-details',
      canRequireUndo: true,
      query: z.object({ key: keySchema }),
      body: attributeChangeSchema,
      condition: 'required',
      reply: objectDetailsSchema,
    },
    async ({ bucket, query: { key }, body, condition, warn, audit }) => {
      const { versionId, warning, inPlace } = await editAttributes(bucket, key, condition, (before) =>
        changedAttributes(before, body),
      );
      if (inPlace) audit.add({ action: 'object.edit-tags' });
      warn(warning);
      return readDetails(bucket, {
        key,
        versionId: versionId === 'null' ? undefined : (versionId ?? undefined),
      });
    },
  ),
  route(
    {
      ...reading,
      path: `${bucketPath}/checksums`,
      summary: 'The checksums that storage keeps for a version',
      on: 'query.key',
      action: 'object.read-checksums',
      reply: checksumsSchema,
    },
    ({ bucket, query }) => readChecksums(bucket, query),
  ),
  route(
    {
      ...reading,
      path: `${bucketPath}/acl`,
      summary: 'A version’s ACL',
      on: 'query.key',
      action: 'object.read-acl',
      reply: aclStateSchema,
    },
    ({ bucket, query }) => readAclState(bucket, query),
  ),
  route(
    {
      method: 'put',
      path: `${bucketPath}/acl`,
      summary: 'Replace a version’s ACL, in place. The condition is on the ACL’s own revision',
      needs: 'object:acl',
      on: 'query.key',
      action: 'object.edit-acl',
      query: objectRefSchema,
      body: aclSchema,
      condition: 'required',
      reply: aclStateSchema,
    },
    ({ bucket, query, body, condition, audit }) => {
      audit.add({ detail: body.Grants.some(isPublicGrant) ? 'Public.' : 'Not public.' });
      return changeAcl(bucket, query, condition, body);
    },
  ),
  route(
    {
      method: 'post',
      path: `${bucketPath}/thaw`,
      summary: 'Have an archived version made readable for some days',
      needs: 'object:write',
      on: 'query.key',
      action: 'object.thaw',
      query: objectRefSchema,
      body: archiveRestoreRequestSchema,
      reply: objectDetailsSchema,
    },
    async ({ bucket, query, body, audit }) => {
      audit.add({ detail: `${body.tier}, for ${body.days} days.` });
      await beginArchiveRestore(bucket, query, body);
      return readDetails(bucket, query);
    },
  ),
];
