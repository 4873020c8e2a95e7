import { z } from 'zod';
import { bucketDetailsSchema } from './bucket';
import { timeSchema } from './common';

/** The writes that S3 can make conditional. `create` is If-None-Match; the others are If-Match. */
export const conditionalWrites = [
  'put-create',
  'put-replace',
  'complete-create',
  'complete-replace',
  'copy-create',
  'copy-replace',
  'delete-replace',
] as const;
export type ConditionalWrite = (typeof conditionalWrites)[number];

export const probeChecks = [
  ...conditionalWrites,
  'unsigned-headers',
  'copy-sheds-lock',
  'checksum',
  'listing-order',
] as const;
const checkSchema = z.enum(probeChecks);
export type ProbeCheck = z.infer<typeof checkSchema>;

const findingSchema = z.object({
  outcome: z
    .enum(['enforced', 'ignored', 'broken', 'unsupported', 'untested'])
    .describe('`broken` means that storage refuses a correct request too.'),
  detail: z.string(),
});
export type Finding = z.infer<typeof findingSchema>;

const probeSchema = z.object({
  time: timeSchema,
  versioning: bucketDetailsSchema.shape.versioning.describe('The state in which it ran.'),
  findings: z.record(checkSchema, findingSchema),
});
export type Probe = z.infer<typeof probeSchema>;

export const capabilitiesSchema = z
  .object({
    ...bucketDetailsSchema.pick({ versioning: true, guard: true }).shape,
    providerLabel: z.string(),
    reliesOn: z.array(checkSchema).describe('What Strata counts on here now, from the preset and the probe.'),
    probe: probeSchema.nullable(),
    caveat: z.string().optional().describe('Why the probe can only lower what the preset says.'),
    blockedBy: z.string().optional().describe('Why this bucket cannot be probed.'),
  })
  .meta({ id: 'Capabilities' });
export type Capabilities = z.infer<typeof capabilitiesSchema>;
