import { z } from 'zod';
import { keySchema, timeSchema } from './common';

export const auditCategories = [
  'deletes',
  'uploads',
  'changes',
  'download',
  'protection',
  'sharing',
  'jobs',
  'settings',
  'monitoring',
  'browsing',
  'sign-in',
  'access',
  'administration',
] as const;
export type AuditCategory = (typeof auditCategories)[number];

const jobStepsSchema = z.object({
  action: z.string(),
  connection: z.string(),
  bucket: z.string(),
  path: z.string().describe('The only key, or the deepest folder that holds all of them.'),
  done: z.number().describe('The number of steps that succeeded.'),
  failed: z.number(),
  files: z.number().nullable().describe('The number of different keys among `done`, if it is known.'),
});
export type JobSteps = z.infer<typeof jobStepsSchema>;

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
    jobId: z.string().optional().describe('The job that the entry belongs to.'),
    startedBy: z
      .array(z.string())
      .optional()
      .describe('For a job’s steps and its end: who started or resumed the job. `actor` is who planned it.'),
    linkName: z.string().optional().describe('For a visitor: the note or the file name of their link.'),
    folded: z
      .object({
        entries: z.number(),
        steps: z.array(jobStepsSchema),
        end: z.string().optional().describe('The detail of the job’s last `job.finish` entry.'),
      })
      .optional()
      .describe('With `fold=true`: the job’s matching entries, which this one stands for.'),
  })
  .meta({ id: 'AuditEntry' });
export type AuditEntry = z.infer<typeof auditEntrySchema>;

export const auditFiltersSchema = z
  .object({
    actor: keySchema.describe('The start of the name, so an email finds that person’s tokens too.'),
    action: keySchema.describe('The start of the name, such as `object.` or `object.delete`.'),
    category: z.enum(auditCategories).describe('A job’s steps are in the category of what they did.'),
    q: keySchema.max(200).describe('Words that the key, the actor or the detail contains, in any case.'),
    jobId: keySchema,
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
