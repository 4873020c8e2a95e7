import { z } from 'zod';
import { allowUploadsFrom, corsForUploads, uploadRuleFor } from '@/lib/storage/bucket/cors';
import { whyNoWriteUrl } from '@/lib/storage/transfer/presign';
import { callerReaches } from '../frame/direct-path';
import { pageOrigins } from '../frame/origin';
import { bucketPath, route } from '../frame/route';

const ruleSchema = z.object({
  AllowedOrigins: z.array(z.string()),
  AllowedMethods: z.array(z.string()),
  AllowedHeaders: z.array(z.string()),
  ExposeHeaders: z.array(z.string()),
  MaxAgeSeconds: z.int(),
});

export const corsRoutes = [
  route(
    {
      method: 'get',
      path: `${bucketPath}/upload-path`,
      summary: 'Whether this caller’s page can send parts straight to storage, as far as the server can tell',
      needs: 'place:enter',
      on: 'bucket',
      action: 'bucket.read-upload-path',
      reply: z.object({
        direct: z.boolean(),
        missingRule: ruleSchema
          .optional()
          .describe('Where CORS alone is in the way: the rule that would open it.'),
      }),
    },
    async ({ bucket, caller, baseUrl }) => {
      if (whyNoWriteUrl(bucket, 'any-key', caller.access.admin) || !callerReaches(bucket, baseUrl))
        return { direct: false };
      const cors = await corsForUploads(bucket, new URL(baseUrl).origin);
      return cors === 'needs-rule'
        ? { direct: false, missingRule: uploadRuleFor(pageOrigins(baseUrl)) }
        : { direct: cors === 'allowed' };
    },
  ),
  route(
    {
      method: 'put',
      path: `${bucketPath}/upload-path`,
      summary: 'Add the missing CORS rule to the bucket’s rules, and keep the others',
      needs: 'bucket:manage',
      on: 'bucket',
      action: 'bucket.allow-uploads',
    },
    ({ bucket, baseUrl, caller }) => allowUploadsFrom(bucket, pageOrigins(baseUrl), caller.actor),
  ),
];
