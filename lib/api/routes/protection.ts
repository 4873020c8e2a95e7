import { z } from 'zod';
import { objectDetailsSchema, objectRefSchema, retentionSchema } from '@/lib/model/schemas/object';
import { setLock } from '@/lib/storage/protection';
import { bucketPath, route } from '../route';

const protection = {
  method: 'put',
  needs: 'object:protect',
  // A lock belongs to one version, and "the current one" could be another by the time that it is placed.
  query: objectRefSchema.required(),
  reply: objectDetailsSchema.pick({ retention: true, legalHold: true }),
} as const;

export const protectionRoutes = [
  route(
    {
      ...protection,
      path: `${bucketPath}/retention`,
      summary: 'Set or extend a version’s retention',
      action: 'object.retention',
      body: retentionSchema.extend({ bypassGovernance: z.boolean().optional() }),
    },
    async ({ bucket, query, body, also, note }) => {
      if (body.bypassGovernance) also('governance:bypass');
      note({
        detail: `${body.mode} until ${body.until}${body.bypassGovernance ? ', bypassing governance' : ''}.`,
      });
      const { retention, legalHold } = await setLock(bucket, query, {
        retention: body,
        bypassGovernance: body.bypassGovernance,
      });
      return { retention, legalHold };
    },
  ),
  route(
    {
      ...protection,
      path: `${bucketPath}/legal-hold`,
      summary: 'Place or lift a version’s legal hold',
      action: 'object.legal-hold',
      body: z.object({ on: z.boolean() }),
    },
    async ({ bucket, query, body, note }) => {
      note({ detail: body.on ? 'Placed.' : 'Lifted.' });
      const { retention, legalHold } = await setLock(bucket, query, { legalHold: body.on });
      return { retention, legalHold };
    },
  ),
];
