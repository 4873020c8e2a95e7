import { z } from 'zod';
import { pageOf, pageQuery, prefixSchema, timeSchema } from '@/lib/model/schemas/common';
import { keyChangeSchema, timelineSchema } from '@/lib/model/schemas/rewind';
import { onConsoleClock, storageClock } from '@/lib/storage/connection/storage-clock';
import { changesBetween } from '@/lib/storage/object/changes-between';
import { readTimeline } from '@/lib/storage/read/read-timeline';
import { bucketPath, route } from '../frame/route';

const inOrder = ({ from, to }: { from?: string; to?: string }): boolean =>
  !from || (to ? Date.parse(to) : Date.now()) > Date.parse(from);
const outOfOrder = { path: ['from'], error: 'It must be earlier than `to`, which is now unless given.' };
const span = { prefix: prefixSchema.default(''), to: timeSchema.optional() };
/** The offset is measured to about a second, so the newest change can seem to lie a little in the future. */
const marginMs = 2000;

export const rewindRoutes = [
  route(
    {
      method: 'get',
      path: `${bucketPath}/timeline`,
      summary: 'How many writes and deletes the histories under a prefix hold, over time',
      needs: 'object:list',
      on: 'query.prefix',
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
    async ({ bucket, query, request }) => {
      const clock = await storageClock(bucket);
      const end =
        query.to ?? (clock.offsetMs === 0 ? undefined : new Date(Date.now() + marginMs).toISOString());
      const timeline = await readTimeline(
        bucket,
        { ...query, from: query.from && clock.toStorage(query.from), to: end && clock.toStorage(end) },
        request.signal,
      );
      return {
        ...timeline,
        from: clock.fromStorage(timeline.from),
        to: clock.fromStorage(timeline.to),
        bins: timeline.bins.map((bin) => ({ ...bin, first: bin.first && clock.fromStorage(bin.first) })),
      };
    },
  ),
  route(
    {
      method: 'get',
      path: `${bucketPath}/changes`,
      summary: 'What was added, changed and deleted under a prefix between two times',
      needs: 'object:list',
      on: 'query.prefix',
      action: 'object.changes',
      query: z.object({ ...span, from: timeSchema, ...pageQuery }).refine(inOrder, outOfOrder),
      reply: pageOf(keyChangeSchema),
    },
    async ({ bucket, query }) => {
      const clock = await storageClock(bucket);
      const { entries, cursor } = await changesBetween(bucket, {
        ...query,
        from: clock.toStorage(query.from),
        to: query.to && clock.toStorage(query.to),
      });
      return {
        entries: entries.map(({ before, after, ...change }) => ({
          ...change,
          before: before && onConsoleClock(clock, before),
          after: after && onConsoleClock(clock, after),
        })),
        cursor,
      };
    },
  ),
];
