import { z } from 'zod';
import { timeSchema } from './common';

export const amountSchema = z.object({ count: z.number(), bytes: z.number() }).meta({ id: 'Amount' });
export type Amount = z.infer<typeof amountSchema>;

const split = z.record(z.string(), amountSchema);
const ranking = z.array(z.object({ key: z.string(), ...amountSchema.shape }));

const tallySchema = z.object({
  current: amountSchema,
  noncurrent: amountSchema,
  markers: amountSchema,
  loneMarkers: amountSchema.describe('The markers that hide no version.'),
  byClass: split.describe('This and the next two cover current and noncurrent versions.'),
  byType: split,
  byMonth: split.describe('By when they were written.'),
  largest: ranking.describe('Current objects.'),
  mostVersions: ranking,
  folders: ranking.describe('The 200 largest subfolders, with their old versions.'),
});
export type Tally = z.infer<typeof tallySchema>;

const findingSchema = z.object({
  kind: z.enum(['public', 'versioning-off', 'old-versions', 'abandoned-uploads', 'lone-markers']),
  ...amountSchema.shape,
});
export type Finding = z.infer<typeof findingSchema>;

export const usageSchema = tallySchema
  .extend({
    incompleteUploads: amountSchema,
    uploadsListed: z.boolean().describe('False where storage would not list incomplete uploads.'),
    scannedAt: timeSchema,
    behind: z.boolean().describe('Some of Strata’s own latest changes are not in these figures yet.'),
    partial: z.boolean().describe('It covers only the folders that you may list.'),
    monthlyCost: z.number().nullable(),
    currency: z.string(),
    findings: z.array(findingSchema),
    trend: z
      .array(z.object({ time: timeSchema, current: z.number(), noncurrent: z.number() }))
      .describe('Bytes at each scan, oldest first. Only for a whole bucket.'),
  })
  .meta({ id: 'Usage' });
export type Usage = z.infer<typeof usageSchema>;

export const scanIntervalSchema = z
  .int()
  .min(1)
  .max(24 * 366);

export const scanScheduleSchema = z.object({
  everyHours: scanIntervalSchema,
  nextAt: timeSchema,
  stopped: z.boolean(),
});
export type ScanSchedule = z.infer<typeof scanScheduleSchema>;

export const bucketSummarySchema = usageSchema
  .pick({ scannedAt: true, findings: true, partial: true, monthlyCost: true, currency: true })
  .extend({
    connection: z.string(),
    bucket: z.string(),
    stored: amountSchema,
    growth: z.object({ bytes: z.number(), since: timeSchema }).nullable().describe('Over up to 30 days.'),
  });
export type BucketSummary = z.infer<typeof bucketSummarySchema>;
