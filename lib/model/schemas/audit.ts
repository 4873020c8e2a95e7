import { z } from 'zod';
import { keySchema, timeSchema } from './common';

export const auditEntrySchema = z
  .object({
    seq: z.number(),
    time: timeSchema,
    requestId: z.string(),
    actor: z.string(),
    address: z.string().optional(),
    action: z.string(),
    connection: z.string().optional(),
    bucket: z.string().optional(),
    key: z.string().optional(),
    versionId: z.string().optional(),
    outcome: z
      .enum(['started', 'ok', 'refused', 'failed'])
      .describe(
        '`started` is the intent, written before a change. It is listed only while no outcome follows it.',
      ),
    detail: z.string().optional(),
  })
  .meta({ id: 'AuditEntry' });
export type AuditEntry = z.infer<typeof auditEntrySchema>;

export const auditFiltersSchema = z
  .object({
    actor: keySchema.describe('The start of the name, so an email finds that person’s tokens too.'),
    action: keySchema.describe('The start of the name, such as `object.` or `object.delete`.'),
    connection: keySchema.describe('Its id.'),
    bucket: keySchema.describe('Its name.'),
    key: keySchema,
    prefix: keySchema.describe('The start of the key.'),
    outcome: auditEntrySchema.shape.outcome,
    from: timeSchema,
    to: timeSchema.describe('Exclusive.'),
  })
  .partial();
export type AuditFilters = z.infer<typeof auditFiltersSchema>;

export const auditVerdictSchema = z.object({
  intact: z.boolean(),
  entries: z.number().describe('How many were found sound.'),
  hash: z
    .string()
    .describe(
      'The last sound entry’s. Keep it elsewhere, and a later export shows whether the log was rolled back.',
    ),
  fault: z.string().optional(),
});
export type AuditVerdict = z.infer<typeof auditVerdictSchema>;
