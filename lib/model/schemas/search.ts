import { z } from 'zod';
import { flagSchema, pageOf, prefixSchema, timeSchema } from './common';
import { sortProgressSchema } from './sorting';

const bytes = z.coerce.number<number>().int().min(0).optional();
const pair = z
  .string()
  .min(1)
  .max(1024)
  .optional()
  .describe('A name, or `name=value`. It costs a request for each candidate.');

export const searchFiltersSchema = z.object({
  q: prefixSchema
    .max(256)
    .default('')
    .describe(
      'Words that the key contains, in any order and case. A word with `*`, `**` or `?` is a glob, and double quotes keep spaces.',
    ),
  prefix: prefixSchema.default(''),
  minSize: bytes,
  maxSize: bytes,
  after: timeSchema.optional(),
  before: timeSchema.optional(),
  storageClass: z.string().min(1).max(64).optional(),
  deleted: z.enum(['false', 'true', 'only']).default('false').describe('`true` adds what is deleted.'),
  tag: pair,
  metadata: pair,
  live: flagSchema.describe('Lists storage, even where there is an index.'),
  indexed: flagSchema.describe('Searches only the buckets that have an index.'),
});
export type SearchFilters = z.infer<typeof searchFiltersSchema>;

const hitSchema = z
  .object({
    connection: z.string(),
    bucket: z.string(),
    key: z.string(),
    size: z.number(),
    lastModified: timeSchema,
    storageClass: z.string(),
    versionId: z
      .string()
      .describe('Of the newest version. This and the three before it are the same for a deleted key.'),
    deleted: z.boolean(),
  })
  .meta({ id: 'SearchHit' });
export type SearchHit = z.infer<typeof hitSchema>;

export const searchPageSchema = pageOf(hitSchema).extend({
  listed: z.number().describe('How many keys this page read from live listings.'),
  scannedAt: timeSchema.nullable().describe('The age of the oldest index that this page used.'),
  skipped: z.array(z.string()).describe('What could not be searched, and why.'),
  sorting: sortProgressSchema,
});
export type SearchPage = z.infer<typeof searchPageSchema>;
