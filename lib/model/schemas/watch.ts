import { z } from 'zod';
import { timeSchema } from './common';

const place = { id: z.string(), connection: z.string(), bucket: z.string(), prefix: z.string() };

export const watchSchema = z
  .object({ ...place, owner: z.string(), createdAt: timeSchema })
  .meta({ id: 'Watch' });
export type Watch = z.infer<typeof watchSchema>;

const burstSchema = z.object({
  overwritten: z.number(),
  deleted: z.number(),
  vanished: z.number().describe('Keys that have permanently lost a version.'),
  unrecoverable: z
    .number()
    .optional()
    .describe('Those of `vanished` that have no earlier version left. Older alerts lack this count.'),
  keys: z.array(z.string()).describe('The first ten.'),
  rewindTo: timeSchema.describe('Just before the first of these changes.'),
  lastAt: timeSchema,
});
export type Burst = z.infer<typeof burstSchema>;

export const alertSchema = burstSchema
  .extend({
    ...place,
    raisedAt: timeSchema,
    webhookFailure: z.string().nullable().describe('Only for admins.'),
  })
  .meta({ id: 'Alert' });
export type Alert = z.infer<typeof alertSchema>;
