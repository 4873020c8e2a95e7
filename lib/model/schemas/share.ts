import { z } from 'zod';
import { folderSchema, idSchema, keySchema, selectionFields, timeSchema, versionIdSchema } from './common';

const most = z.int().min(1);

const uploadLimitsSchema = z.strictObject({
  maxFileBytes: most.optional(),
  maxFiles: most.max(1e9).optional(),
  maxTotalBytes: most.optional(),
  types: z
    .array(z.string().regex(/^(\.[^\s./\0]{1,32}){1,3}$/, 'Give an ending such as .pdf.'))
    .min(1)
    .max(100)
    .optional()
    .describe('The endings that a file’s name may have.'),
  askName: z.boolean().optional().describe('Senders must give their name.'),
});
export type UploadLimits = z.infer<typeof uploadLimitsSchema>;

export const senderSchema = z
  .string()
  .trim()
  .min(1, 'Enter your name.')
  .max(100)
  .regex(/^\P{Cc}*$/u, 'A name cannot contain control characters.');

const shareSelectionSchema = z.object(selectionFields);
export type ShareSelection = z.infer<typeof shareSelectionSchema>;

export const sharePasswordSchema = z.string().min(1).max(256);

const terms = {
  expiresAt: timeSchema,
  notBefore: timeSchema.nullish(),
  password: sharePasswordSchema.nullish(),
  maxDownloads: most.max(1e9).nullish(),
  note: z
    .string()
    .max(2000)
    .regex(/^[^\0]*$/, 'A note cannot contain the NUL character.')
    .nullish()
    .describe('Shown to the recipient.'),
  upload: uploadLimitsSchema.optional().describe('Makes a prefix an upload request, with these limits.'),
};

export const newShareSchema = z.strictObject({
  connection: idSchema,
  bucket: idSchema,
  key: keySchema.optional(),
  prefix: folderSchema.optional().describe('Empty is the whole bucket.'),
  ...selectionFields,
  versionId: versionIdSchema
    .optional()
    .describe('By default the current one, where it has an id of its own.'),
  followLatest: z.boolean().optional().describe('Gives whatever is current under the key.'),
  at: timeSchema.optional().describe('Shares the folder as it was at this time.'),
  ...terms,
});
export type NewShare = z.infer<typeof newShareSchema>;

export const shareChangeSchema = z.object(terms).partial().describe('Null removes a term.');
export type ShareChange = z.infer<typeof shareChangeSchema>;

const kindSchema = z.enum(['file', 'folder', 'request']);

export const shareSchema = z
  .object({
    id: z.string(),
    url: z.string().optional().describe('Only for its owner and admins.'),
    kind: kindSchema,
    state: z
      .enum(['open', 'early', 'expired', 'used-up', 'revoked', 'stopped'])
      .describe('`stopped`: its owner has lost access, or sharing is off.'),
    owner: z.string(),
    connection: z.string(),
    bucket: z.string(),
    path: z.string().describe('The key or the prefix.'),
    selection: shareSelectionSchema
      .nullable()
      .describe('What it covers, if that is not all of the prefix. Only its owner and admins get the names.'),
    versionId: z.string().nullable(),
    at: timeSchema.nullable(),
    expiresAt: timeSchema,
    notBefore: timeSchema.nullable(),
    hasPassword: z.boolean(),
    maxDownloads: z.number().nullable(),
    note: z.string().nullable(),
    upload: uploadLimitsSchema.nullable(),
    downloads: z.number(),
    received: z.object({ files: z.number(), bytes: z.number() }),
    missingFiles: z
      .number()
      .describe(
        'How many files have lost the version that it shares, as last checked. Above zero, it is broken.',
      ),
    createdAt: timeSchema,
  })
  .meta({ id: 'Share' });
export type Share = z.infer<typeof shareSchema>;

export const sharedFileSchema = z.object({ name: z.string(), size: z.number(), lastModified: timeSchema });
export type SharedFile = z.infer<typeof sharedFileSchema>;

/** Everything that a share's recipient is told. */
export const sharedSchema = shareSchema
  .pick({ kind: true, at: true, expiresAt: true, note: true, upload: true, missingFiles: true })
  .extend({
    name: z.string().describe('Empty for an upload request.'),
    sharedBy: z.string().nullable().describe('The name of the person who made the link.'),
    isSelection: z.boolean().describe('The link covers selected files and folders.'),
    file: sharedFileSchema.optional(),
    downloadsLeft: z.number().nullable(),
  })
  .meta({ id: 'Shared' });
export type Shared = z.infer<typeof sharedSchema>;

const downloadAttemptSchema = z.object({
  state: z
    .enum(['running', 'ended', 'failed', 'damaged'])
    .describe('`damaged`: the file can be downloaded only with `raw`.'),
  reason: z.string().optional(),
});
export type DownloadAttempt = z.infer<typeof downloadAttemptSchema>;

const countedDownloadSchema = z.object({
  path: z.string(),
  canRestart: z.boolean().describe('Otherwise it can only be resumed.'),
});
export type CountedDownload = z.infer<typeof countedDownloadSchema>;

export const shareStatusSchema = z.object({
  downloadsLeft: z.number().nullable(),
  counted: z.array(countedDownloadSchema).describe('Downloads that this browser may still finish.'),
  attempt: downloadAttemptSchema.optional().describe('Absent until its request has arrived.'),
});

export const unfinishedUploadSchema = z.object({
  id: z.string(),
  key: z.string(),
  size: z.number(),
  sender: z.string().nullable(),
  activeAt: timeSchema.describe('When the sender was last seen working on it.'),
});
export type UnfinishedUpload = z.infer<typeof unfinishedUploadSchema>;
