import { capabilitiesSchema } from '@/lib/model/schemas/probe';
import { describeCapabilities, probeBucket } from '@/lib/storage/bucket/probe';
import { bucketPath, route } from '../frame/route';

export const probeRoutes = [
  route(
    {
      method: 'get',
      path: `${bucketPath}/probe`,
      summary: 'What Strata relies on in this bucket, and what its last probe found',
      needs: 'console:manage',
      action: 'bucket.read-probe',
      reply: capabilitiesSchema,
    },
    ({ bucket }) => describeCapabilities(bucket),
  ),
  route(
    {
      method: 'post',
      path: `${bucketPath}/probe`,
      summary: 'Find what this bucket enforces, with scratch keys that are removed again',
      needs: 'bucket:probe',
      on: 'bucket',
      action: 'bucket.probe',
      reply: capabilitiesSchema,
    },
    async ({ bucket }) => {
      await probeBucket(bucket);
      return describeCapabilities(await bucket.connection.bucket(bucket.name));
    },
  ),
];
