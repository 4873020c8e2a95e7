import { z } from 'zod';
import { flagSchema, idSchema } from './common';
import { jobRequestSchema, jobSchema } from './job';

export const jobFiltersSchema = z.object({
  active: flagSchema.describe('Only those that are planning, running, paused or stopping.'),
  kind: z
    .enum(jobRequestSchema.options.map(({ shape }) => shape.kind.value))
    .optional()
    .describe('An undo counts as the kind of the job that it undoes.'),
  state: jobSchema.shape.state.optional().describe('`failed` includes the jobs that have failed rows.'),
  connection: idSchema.optional().describe('The connection of the source or of the destination.'),
  q: z
    .string()
    .max(1024)
    .optional()
    .describe('Words that must all occur in the job’s buckets, paths or owner, in any case.'),
  foldScans: flagSchema.describe(
    'Leaves scans out of the list. Unless `active` is set, the first page counts them in `scans`.',
  ),
});
export type JobFilters = z.infer<typeof jobFiltersSchema>;

export const scanCountsSchema = z.object({ total: z.int(), running: z.int(), failed: z.int() });
export type ScanCounts = z.infer<typeof scanCountsSchema>;
