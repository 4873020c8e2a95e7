import { z } from 'zod';
import { readAdminSettings } from '@/lib/auth/admin-settings';
import { expectWrite } from '@/lib/indexing/expected-writes';
import { requireCondition } from '@/lib/model/condition';
import { maxSingleRequestBytes } from '@/lib/model/objects/parts';
import { Problem, refuseIf } from '@/lib/model/problem';
import { headerValueSchema, keySchema, md5Schema, timeSchema } from '@/lib/model/schemas/common';
import { objectRefSchema, signedRequestSchema } from '@/lib/model/schemas/object';
import { whyAdminSettingsRefuse } from '@/lib/model/sharing/share-terms';
import { readState } from '@/lib/storage/read/object-state';
import { linkExpiry } from '@/lib/storage/transfer/link-expiry';
import { downloadsFromStorage, presignGet, presignPut } from '@/lib/storage/transfer/presign';
import { dispositionFor } from '../frame/content-reply';
import { contentTypeFor } from '../frame/content-type';
import { callerReaches } from '../frame/direct-path';
import { relayUrl } from '../frame/relay-token';
import { bucketPath, route } from '../frame/route';

const lifeSchema = z
  .int()
  .min(1)
  .max(7 * 24 * 3600, 'A presigned URL lives at most 7 days (604,800 seconds).');

const wantedSchema = z.discriminatedUnion('method', [
  z.strictObject({ method: z.literal('GET'), ...objectRefSchema.shape, expiresIn: lifeSchema }),
  z.strictObject({
    method: z.literal('PUT'),
    key: keySchema,
    expiresIn: lifeSchema,
    size: z.int().min(0).max(maxSingleRequestBytes, 'One PUT carries at most 5 GiB. Use an upload for more.'),
    md5: md5Schema,
    contentType: headerValueSchema.optional(),
  }),
]);

export const presignRoutes = [
  route(
    {
      method: 'post',
      path: `${bucketPath}/presign`,
      summary: 'A URL that reads or writes one object without signing in. A PUT needs a condition',
      needs: 'object:share',
      on: 'body.key',
      action: 'object.presign',
      records: 'outcome',
      body: wantedSchema,
      condition: 'optional',
      reply: signedRequestSchema.extend({ expiresAt: timeSchema }),
    },
    async (call) => {
      const { bucket, body, caller } = call;
      const { key } = body;
      const ref = { key, versionId: body.method === 'GET' ? body.versionId : undefined };
      const state = body.method === 'GET' ? await readState(bucket, ref) : undefined;
      const relayed =
        state !== undefined && (!downloadsFromStorage(state) || !callerReaches(bucket, call.baseUrl));
      const { expiresIn, expiresAt, caveat } = await linkExpiry(bucket, body.expiresIn, relayed);
      call.audit.add({ detail: `${body.method} until ${expiresAt}.` });
      call.warn(caveat);
      if (body.method === 'PUT') {
        call.requirePermission('object:write');
        const guard = { condition: requireCondition(call.condition), admin: caller.access.admin };
        const put = { ...body, expiresIn, contentType: contentTypeFor(key, body.contentType) };
        const signed = await presignPut(bucket, put, guard);
        await expectWrite(bucket, key, expiresAt);
        return { ...signed, expiresAt };
      }

      refuseIf(
        'forbidden',
        whyAdminSettingsRefuse(
          await readAdminSettings(call.services.db),
          { expiresAt, hasPassword: false },
          new Date(),
        ),
      );
      if (state?.needsCustomerKey) {
        throw new Problem(
          'conflict',
          'This object is encrypted with a customer key, which a link cannot carry.',
        );
      }
      const url = relayed
        ? relayUrl(
            call,
            'download',
            { ...ref, connection: bucket.connection.id, bucket: bucket.name },
            expiresIn,
          )
        : await presignGet(bucket, ref, dispositionFor(key, 'attachment'), expiresIn);
      return { url, headers: {}, expiresAt };
    },
  ),
];
