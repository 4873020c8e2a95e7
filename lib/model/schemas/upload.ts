import { z } from 'zod';
import { maxBatchBytes, maxBatchFiles } from '../objects/batch-limits';
import { checksumAlgorithms } from '../objects/checksum-algorithms';
import { whyBadExpires } from '../objects/expires-header';
import { merged } from '../objects/merge-values';
import { whyBadMetadata, whyBadTags } from '../objects/object-limits';
import { maxObjectBytes, maxParts } from '../objects/parts';
import { headerValueSchema, keySchema, md5Schema, problemSchema, ruled, timeSchema } from './common';
import { retentionSchema } from './object';

const textsSchema = z.record(z.string(), z.string());
/** Unlike a request's own header, a stored one may hold any text. It is stored as UTF-8. */
const storedHeaderSchema = z
  .string()
  .max(1024)
  .refine(
    (text) => text.isWellFormed() && !/\p{Cc}/u.test(text),
    'A header cannot contain line breaks or other control characters.',
  );

const givenHeadersSchema = z
  .strictObject({
    contentType: headerValueSchema,
    contentEncoding: headerValueSchema,
    contentDisposition: storedHeaderSchema,
    contentLanguage: headerValueSchema,
    cacheControl: headerValueSchema,
    expires: ruled(whyBadExpires, headerValueSchema),
  })
  .partial();

const storageClassSchema = z.string().regex(/^[\w-]{1,64}$/, 'Give a class such as STANDARD_IA.');
const removable = storedHeaderSchema.nullable();
const changesSchema = z.record(z.string(), z.string().nullable());
const setIn = (changes: Record<string, string | null>): Record<string, string> => merged({}, changes);

/** Each part is merged into what the object has, and null removes. */
export const attributeChangeSchema = z
  .object({
    headers: z
      .strictObject({
        contentType: removable,
        contentEncoding: removable,
        contentDisposition: removable,
        contentLanguage: removable,
        cacheControl: removable,
        expires: removable,
      })
      .partial(),
    metadata: ruled((changes) => whyBadMetadata(setIn(changes)), changesSchema),
    tags: ruled((changes) => whyBadTags(setIn(changes)), changesSchema),
    storageClass: storageClassSchema,
    checksumAlgorithm: z.enum(checksumAlgorithms),
    exactHeaders: z
      .boolean()
      .describe(
        'Stores `expires` as it is given. Otherwise it must be a date or a number, and a date is written in HTTP’s form.',
      ),
  })
  .partial();
export type AttributeChange = z.infer<typeof attributeChangeSchema>;

export const uploadOptionsSchema = z
  .strictObject({
    headers: givenHeadersSchema,
    metadata: ruled(whyBadMetadata, textsSchema),
    tags: ruled(whyBadTags, textsSchema),
    storageClass: storageClassSchema,
    encryption: z
      .discriminatedUnion('kind', [
        z.strictObject({ kind: z.literal('s3') }),
        z.strictObject({ kind: z.literal('kms'), keyId: headerValueSchema.min(1).optional() }),
        z.strictObject({ kind: z.literal('customer') }),
      ])
      .describe(
        '`customer` takes its key in the Strata-Customer-Key header, on this request and each later one.',
      ),
    retention: retentionSchema,
    legalHold: z.boolean(),
  })
  .partial();
export type UploadOptions = z.infer<typeof uploadOptionsSchema>;

const conditionSchema = z.discriminatedUnion('expect', [
  z.strictObject({ expect: z.literal('absent') }),
  z.strictObject({ expect: z.literal('anything') }),
  z.strictObject({ expect: z.literal('revision'), revision: z.string().min(1) }),
]);

const batchFileSchema = z.strictObject({
  key: keySchema,
  size: z.int().min(0).max(maxBatchBytes),
  md5: md5Schema,
  condition: conditionSchema,
  /** What the header Strata-Require-Undo asks, for this file alone. */
  requireUndo: z.boolean().optional(),
  headers: givenHeadersSchema.optional(),
});
export type BatchFile = z.infer<typeof batchFileSchema>;

export const manifestSchema = z.strictObject({
  files: z.array(batchFileSchema).min(1).max(maxBatchFiles),
  options: uploadOptionsSchema.default({}),
  /** The reply to an earlier try was lost, so a name that holds these very bytes counts as stored. */
  resent: z.boolean().optional(),
});
export type Manifest = z.input<typeof manifestSchema>;

export const batchResultSchema = z.object({
  key: z.string(),
  versionId: z.string().nullable().optional(),
  warning: z.string().optional(),
  problem: problemSchema.optional().describe('Why this file was not stored.'),
});
export type BatchResult = z.infer<typeof batchResultSchema>;

export const existingObjectSchema = z.object({
  key: z.string(),
  revision: z.string(),
  etag: z.string(),
  plainEtag: z
    .string()
    .optional()
    .describe(
      'The ETag that the same bytes had before encryption or a copy changed it, where Strata made that write.',
    ),
  sha256: z
    .string()
    .optional()
    .describe('In base64, where the ETag is not an MD5 and storage keeps this checksum.'),
  size: z.number(),
  lastModified: timeSchema,
});
export type ExistingObject = z.infer<typeof existingObjectSchema>;

export const incompleteUploadSchema = z.object({
  key: z.string(),
  uploadId: z.string().describe('Storage’s own id.'),
  startedAt: timeSchema,
  startedBy: z.string().optional().describe('Where it was begun through Strata.'),
  parts: z.number().nullable().describe('Null where storage does not show them.'),
  bytes: z.number().nullable(),
});
export type IncompleteUpload = z.infer<typeof incompleteUploadSchema>;

export const uploadSizeSchema = z.int().min(0).max(maxObjectBytes, 'S3 takes objects of at most 48.8 TiB.');
export const partNumberSchema = z.int().min(1).max(maxParts);

export const uploadProgressSchema = z.object({
  size: z.int(),
  partSize: z.int(),
  complete: z.boolean(),
  parts: z.array(z.object({ number: partNumberSchema, size: z.int(), md5: md5Schema })),
});
export type UploadProgress = z.infer<typeof uploadProgressSchema>;
