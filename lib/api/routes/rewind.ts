import { z } from 'zod';
import { pageOf, pageQuery, prefixSchema, timeSchema } from '@/lib/model/schemas/common';
import { keyChangeSchema, timelineSchema } from '@/lib/model/schemas/rewind';
import { changesBetween, readTimeline } from '@/lib/storage/rewind';
import { bucketPath, route } from '../route';

const inOrder = ({ from, to }: { from?: string; to?: string }): boolean =>
  !from || (to ? Date.parse(to) : Date.now()) > Date.parse(from);
const outOfOrder = { path: ['from'], error: 'It must be earlier than `to`, which is now unless given.' };
const span = { prefix: prefixSchema.default(''), to: timeSchema.optional() };

export const rewindRoutes = [
  route(
    {
      method: 'get',
      path: `${bucketPath}/timeline`,
      summary: 'How many writes and deletes the histories under a prefix hold, over time',
      needs: 'object:list',
      action: 'object.timeline',
      query: z
        .object({
          ...span,
          from: timeSchema.optional(),
          bins: z.coerce.number<number>().int().min(1).max(1000).default(120),
        })
        .refine(inOrder, outOfOrder),
      reply: timelineSchema,
    },
    ({ bucket, query, request }) => readTimeline(bucket, query, request.signal),
  ),
  route(
    {
      method: 'get',
      path: `${bucketPath}/changes`,
      summary: 'What was added, changed and deleted under a prefix between two times',
      needs: 'object:list',
      action: 'object.changes',
      query: z.object({ ...span, from: timeSchema, ...pageQuery }).refine(inOrder, outOfOrder),
      reply: pageOf(keyChangeSchema),
    },
    ({ bucket, query }) => changesBetween(bucket, query),
  ),
];
