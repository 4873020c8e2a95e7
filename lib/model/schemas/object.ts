import { z } from 'zod';
import {
  failureCodeSchema,
  keySchema,
  pageOf,
  periodSchema,
  settingStateSchema,
  timeSchema,
  versionIdSchema,
} from './common';
import { sortProgressSchema } from './sorting';

export const objectRefSchema = z.object({ key: keySchema, versionId: versionIdSchema.optional() });
export type ObjectRef = z.infer<typeof objectRefSchema>;

const folderEntrySchema = z
  .object({
    kind: z.enum(['folder', 'object']),
    key: z.string(),
    size: z.number().optional(),
    lastModified: timeSchema.optional(),
    versionId: z.string().optional(),
    storageClass: z.string().optional(),
    perhapsEmpty: z
      .boolean()
      .optional()
      .describe(
        'For a folder at a time: its first 5,000 keys did not exist then, and the rest were not read.',
      ),
    deleted: z.boolean().optional().describe('For a folder: everything in it is deleted.'),
  })
  .meta({ id: 'FolderEntry' });
export type FolderEntry = z.infer<typeof folderEntrySchema>;

export const folderPageSchema = pageOf(folderEntrySchema).extend({
  self: folderEntrySchema
    .optional()
    .describe('The empty object that stands for this folder, if there is one. It is not among the entries.'),
  sorting: sortProgressSchema,
});
export type FolderPage = z.infer<typeof folderPageSchema>;

export const historyEntrySchema = z
  .object({
    kind: z.enum(['version', 'marker']),
    versionId: z.string(),
    latest: z.boolean(),
    lastModified: timeSchema,
    size: z.number().optional(),
    etag: z.string().optional(),
    storageClass: z.string().optional(),
    writtenBy: z.string().optional().describe('Where it was made through Strata.'),
  })
  .meta({ id: 'HistoryEntry' });
export type HistoryEntry = z.infer<typeof historyEntrySchema>;

export const retentionSchema = z.object({ mode: z.enum(['GOVERNANCE', 'COMPLIANCE']), until: timeSchema });
export type Retention = z.infer<typeof retentionSchema>;

const objectHeadersSchema = z
  .object({
    contentType: z.string(),
    contentEncoding: z.string(),
    contentDisposition: z.string(),
    contentLanguage: z.string(),
    cacheControl: z.string(),
    expires: z.string(),
  })
  .partial();
export type ObjectHeaders = z.infer<typeof objectHeadersSchema>;

const archiveStateSchema = z.object({
  state: z.enum(['archived', 'thawing', 'thawed']),
  until: timeSchema.optional(),
});
export type ArchiveState = z.infer<typeof archiveStateSchema>;

export const archiveRestoreRequestSchema = z.object({
  days: z.int().min(1).max(30_000),
  tier: z.enum(['Expedited', 'Standard', 'Bulk']).default('Standard'),
});
export type ArchiveRestoreRequest = z.infer<typeof archiveRestoreRequestSchema>;

export const checksumsSchema = z.object({
  state: settingStateSchema,
  code: failureCodeSchema,
  values: z.record(z.string(), z.string()).describe('In base64, by algorithm.'),
  partSize: z.number().optional().describe('Of an object that was uploaded in parts, where storage tells.'),
});
export type Checksums = z.infer<typeof checksumsSchema>;

export const objectDetailsSchema = z
  .object({
    key: z.string(),
    revision: z.string().describe('Send it back in If-Match to change this object.'),
    versionId: z.string().nullable().describe('Null where storage gives none, as in an unversioned bucket.'),
    etag: z.string(),
    size: z.number(),
    lastModified: timeSchema,
    storageClass: z.string(),
    needsCustomerKey: z
      .boolean()
      .describe('It is encrypted with a customer’s key, so its headers and metadata are hidden.'),
    encryption: z.object({ algorithm: z.string(), kmsKeyId: z.string().optional() }).nullable(),
    expiry: z
      .object({ date: timeSchema, rule: z.string() })
      .nullable()
      .describe('When a lifecycle rule will delete it.'),
    thaw: archiveStateSchema.nullable().describe('Null unless it is archived.'),
    headers: objectHeadersSchema,
    metadata: z.record(z.string(), z.string()),
    tags: z.record(z.string(), z.string()).nullable().describe('Null where they cannot be read.'),
    retention: retentionSchema.nullable(),
    eventHold: periodSchema
      .optional()
      .describe(
        'Present while an event hold is on. It has no end date, and this much retention follows its release.',
      ),
    legalHold: z.boolean().nullable().describe('Null where it cannot be read.'),
    states: z.object({
      tags: settingStateSchema,
      retention: settingStateSchema,
      legalHold: settingStateSchema,
    }),
    codes: z.object({ tags: failureCodeSchema, retention: failureCodeSchema, legalHold: failureCodeSchema }),
  })
  .meta({ id: 'ObjectDetails' });
export type ObjectDetails = z.infer<typeof objectDetailsSchema>;

export const writeResultSchema = z
  .object({
    revision: z.string(),
    versionId: z.string().nullable(),
    warning: z.string().optional().describe('The write was made, but something beside it needs a look.'),
  })
  .meta({ id: 'WriteResult' });
export type WriteResult = z.infer<typeof writeResultSchema>;

export const signedRequestSchema = z.object({
  url: z.string(),
  headers: z.record(z.string(), z.string()).describe('Send these with the request.'),
});
export type SignedRequest = z.infer<typeof signedRequestSchema>;
