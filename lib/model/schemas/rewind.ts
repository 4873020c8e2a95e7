import { z } from 'zod';
import { timeSchema } from './common';
import { historyEntrySchema } from './object';

export const keyChangeSchema = z.object({
  key: z.string(),
  change: z.enum(['added', 'changed', 'deleted']),
  before: historyEntrySchema.optional(),
  after: historyEntrySchema.optional(),
});
export type KeyChange = z.infer<typeof keyChangeSchema>;

export const timelineSchema = z.object({
  from: timeSchema,
  to: timeSchema,
  bins: z
    .array(
      z.object({
        writes: z.number(),
        deletes: z.number(),
        first: timeSchema
          .nullable()
          .describe('Its earliest change. A millisecond before that is "just before all of this".'),
      }),
    )
    .describe('Equal stretches from `from` to `to`.'),
  complete: z
    .boolean()
    .describe('False where the prefix has more than 300,000 versions, and only that many were counted.'),
});
export type Timeline = z.infer<typeof timelineSchema>;
