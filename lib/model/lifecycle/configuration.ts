import { z } from 'zod';

/** Ordered from warmest to coldest. A version only moves towards the end. */
export const transitionClasses = [
  'STANDARD_IA',
  'INTELLIGENT_TIERING',
  'ONEZONE_IA',
  'GLACIER_IR',
  'GLACIER',
  'DEEP_ARCHIVE',
] as const;

const minimumSizeRules = ['all_storage_classes_128K', 'varies_by_storage_class'] as const;

const count = z.int32().optional();
const size = z.int().optional();
const text = z.string().optional();
const tag = z.strictObject({ Key: z.string(), Value: z.string() });
const bounds = { Prefix: text, ObjectSizeGreaterThan: size, ObjectSizeLessThan: size };
const noncurrent = { NoncurrentDays: count, NewerNoncurrentVersions: count };

export const ruleSchema = z.strictObject({
  ID: text,
  Status: z.enum(['Enabled', 'Disabled']),
  Prefix: text,
  Filter: z
    .strictObject({
      ...bounds,
      Tag: tag.optional(),
      And: z.strictObject({ ...bounds, Tags: z.array(tag).optional() }).optional(),
    })
    .optional(),
  Expiration: z
    .strictObject({ Date: text, Days: count, ExpiredObjectDeleteMarker: z.boolean().optional() })
    .optional(),
  Transitions: z.array(z.strictObject({ Date: text, Days: count, StorageClass: z.string() })).optional(),
  NoncurrentVersionExpiration: z.strictObject(noncurrent).optional(),
  NoncurrentVersionTransitions: z
    .array(z.strictObject({ ...noncurrent, StorageClass: z.string() }))
    .optional(),
  AbortIncompleteMultipartUpload: z.strictObject({ DaysAfterInitiation: count }).optional(),
});

/** The JSON that the AWS CLI takes and prints, with dates in ISO 8601. `whyBadLifecycle` checks its sense. */
export const lifecycleSchema = z.strictObject({
  Rules: z.array(ruleSchema),
  TransitionDefaultMinimumObjectSize: z.enum(minimumSizeRules).optional(),
});

export type Lifecycle = z.infer<typeof lifecycleSchema>;
export type LifecycleRule = z.infer<typeof ruleSchema>;

/** A date without a zone is in UTC, whatever the machine's zone. */
export function ruleDate(date: string): number {
  if (!/^\d{4}-\d\d-\d\d/.test(date)) return NaN;
  return Date.parse(/T[\d:.]+$/.test(date) ? `${date}Z` : date);
}
