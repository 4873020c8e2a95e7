import { z } from 'zod';
import { roles } from '../access';
import { prefixSchema, timeSchema } from './common';

export const emailSchema = z.email('Give an email address.').max(254).toLowerCase();
export const passwordSchema = z
  .string()
  .min(12, 'A password has at least 12 characters.')
  .max(128, 'A password has at most 128 characters.');
export const displayNameSchema = z
  .string()
  .trim()
  .min(1, 'Give a name.')
  .max(100)
  .regex(/^\P{Cc}*$/u, 'A name cannot hold control characters.');

const grantSchema = z
  .object({
    role: z.enum(roles),
    connection: z.string(),
    bucket: z.string().optional(),
    prefix: prefixSchema.optional(),
  })
  .meta({ id: 'Grant' });

export const meSchema = z.object({
  id: z.string(),
  name: z.string(),
  email: z.string(),
  access: z.object({
    admin: z.boolean(),
    grants: z.array(grantSchema),
    narrowedTo: z.array(grantSchema).optional(),
  }),
});
export type Me = z.infer<typeof meSchema>;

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
