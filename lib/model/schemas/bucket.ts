import { z } from 'zod';
import { whyBadBucketName } from '../bucket-name';
import { storageFeatures } from '../storage-features';
import { failureCodeSchema, periodSchema, ruled, timeSchema } from './common';

export const newBucketSchema = z.object({
  name: ruled(whyBadBucketName, z.string()),
  versioning: z.boolean().optional(),
  objectLock: z.boolean().optional().describe('Turns versioning on too. Neither can be turned off again.'),
  cors: z
    .boolean()
    .optional()
    .describe('Adds the CORS rule that lets this console upload straight to storage.'),
});
export type NewBucket = z.infer<typeof newBucketSchema>;

export const bucketEntrySchema = z.object({ name: z.string(), createdAt: timeSchema.optional() });
export type BucketEntry = z.infer<typeof bucketEntrySchema>;

export const bucketDetailsSchema = z
  .object({
    name: z.string(),
    versioning: z.enum(['enabled', 'suspended', 'off', 'denied', 'unsupported', 'unknown']),
    objectLock: z.enum(['enabled', 'off', 'denied', 'unsupported', 'unknown']),
    codes: z.object({ versioning: failureCodeSchema, objectLock: failureCodeSchema }),
    lacks: z
      .array(z.enum(storageFeatures))
      .describe('What the connection’s preset says that this server lacks.'),
    mayKeepVersions: z
      .boolean()
      .optional()
      .describe('Storage may keep older versions, which the history lists. Strata cannot undo with them.'),
    defaultRetention: z
      .object({
        mode: z.enum(['GOVERNANCE', 'COMPLIANCE']),
        days: z.number().optional(),
        years: z.number().optional(),
        eventHold: periodSchema
          .optional()
          .describe('New versions get an event hold, and this much retention after its release.'),
      })
      .optional(),
    guard: z
      .enum(['atomic', 'checked', 'console-only'])
      .describe(
        'How writes are kept from overwriting. Atomic: storage enforces the ETag. Checked: it does not, but the history is checked afterwards. Console only: neither.',
      ),
    presignedPut: z
      .boolean()
      .describe('Whether this caller can upload here with one presigned PUT, from the page that asks.'),
  })
  .meta({ id: 'BucketDetails' });
export type BucketDetails = z.infer<typeof bucketDetailsSchema>;

export const bucketTraitsSchema = bucketDetailsSchema.pick({ versioning: true, objectLock: true }).extend({
  public: z
    .enum(['yes', 'no', 'unknown'])
    .optional()
    .describe('Only for callers who may see the bucket’s settings.'),
});
export type BucketTraits = z.infer<typeof bucketTraitsSchema>;
