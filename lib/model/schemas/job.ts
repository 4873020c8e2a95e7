import { z } from 'zod';
import { whyBadExpires } from '../objects/expires-header';
import { folderSchema, idSchema, keySchema, selectionFields, timeSchema } from './common';
import { retentionSchema } from './object';
import { reasonSchema } from './protection';
import { attributeChangeSchema } from './upload';

const scope = {
  connection: idSchema,
  bucket: idSchema,
  prefix: folderSchema
    .min(1, 'An empty prefix is refused. For the whole bucket, say wholeBucket: true.')
    .optional(),
  ...selectionFields,
  wholeBucket: z.literal(true).optional(),
};

const destinationSchema = z
  .strictObject({
    connection: idSchema,
    bucket: idSchema,
    prefix: folderSchema
      .optional()
      .describe('Takes the place of the job’s own, or of its keys’ common folder. Empty is the top.'),
    key: keySchema.optional().describe('The new name of a single object.'),
  })
  .refine(
    ({ prefix, key }) => prefix === undefined || key === undefined,
    'Give a prefix or a key, not both.',
  );

const onConflict = z.enum(['skip', 'replace', 'keep-both']).optional();
const keepEncryption = z
  .boolean()
  .optional()
  .describe(
    'Copies keep the encryption of their sources. Otherwise they take the destination bucket’s default.',
  );
const allVersions = z.boolean().optional().describe('Old versions too.');
const kind = <Kind extends string>(name: Kind): { kind: z.ZodLiteral<Kind> } & typeof scope => ({
  kind: z.literal(name),
  ...scope,
});

export const jobRequestSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    ...kind('restore'),
    at: timeSchema,
    keepNewer: z.boolean().optional().describe('Spares keys that were absent at `at`.'),
    to: destinationSchema.optional(),
    onConflict,
    keepEncryption,
  }),
  z.strictObject({ ...kind('undelete'), since: timeSchema.optional() }),
  z.strictObject(kind('delete')),
  z.strictObject({
    ...kind('purge'),
    what: z.enum(['all', 'noncurrent', 'markers', 'uploads']),
    keep: z.int().min(0).optional().describe('How many noncurrent versions stay.'),
    olderThan: timeSchema
      .optional()
      .describe('Only what became noncurrent, or as an upload was begun, before this time.'),
    spareDeleted: z
      .boolean()
      .optional()
      .describe('With `noncurrent`: the newest version of each deleted file stays.'),
    breakShares: z
      .boolean()
      .optional()
      .describe('Also purges the versions that the shares named in the plan give out.'),
    bypassGovernance: z.boolean().optional(),
    deleteBucket: z
      .boolean()
      .optional()
      .describe('With `all` and `wholeBucket`: afterwards the bucket itself.'),
  }),
  z.strictObject({
    ...kind('copy'),
    to: destinationSchema,
    onConflict,
    keepEncryption,
    retention: retentionSchema.optional().describe('For the copies.'),
    legalHold: z.boolean().optional().describe('For the copies.'),
  }),
  z.strictObject({ ...kind('move'), to: destinationSchema, onConflict, keepEncryption }),
  z.strictObject({
    ...kind('metadata'),
    ...attributeChangeSchema.omit({ checksumAlgorithm: true, exactHeaders: true }).shape,
    fixContentTypes: z
      .boolean()
      .optional()
      .describe('Sets each type by the key’s extension, where that is a known one.'),
  }),
  z.strictObject({
    ...kind('retention'),
    ...retentionSchema.shape,
    bypassGovernance: z.boolean().optional(),
    allVersions,
  }),
  z.strictObject({ ...kind('legal-hold'), on: z.boolean(), reason: reasonSchema, allVersions }),
  z.strictObject(kind('scan')),
]);
export type JobRequest = z.infer<typeof jobRequestSchema>;
export type RequestOf<Kind extends JobRequest['kind']> = Extract<JobRequest, { kind: Kind }>;

const actionSchema = z.enum([
  'bring-back',
  'revert',
  'remove',
  'undelete',
  'delete',
  'purge',
  'abort',
  'copy',
  'replace',
  'move',
  'edit',
  'retain',
  'shorten',
  'hold',
  'lift',
]);
export type JobAction = z.infer<typeof actionSchema>;

export const reviewSchema = z.object({
  totals: z
    .array(z.object({ action: actionSchema, count: z.number(), bytes: z.number() }))
    .describe('Of the rows that will run.'),
  notes: z.array(z.string()).describe('What to know before starting.'),
  warnings: z.array(z.string()).describe('The notes that must be shown even if the plan is not reviewed.'),
  caution: z
    .string()
    .nullable()
    .describe('The note about locked files, which a person must see before the job starts.'),
  irreversible: z.string().nullable().describe('Why it cannot be undone. Starting it then takes `confirm`.'),
  deletedFilesLost: z.number().describe('How many deleted files lose their last version to this purge.'),
  shares: z
    .array(z.object({ id: z.string(), path: z.string(), owner: z.string(), at: timeSchema.nullable() }))
    .describe('The live shares that give out versions which this purge covers.'),
  breaksShares: z.boolean().describe('Whether those versions are purged. Otherwise they stay.'),
  clockOffsetSeconds: z
    .number()
    .describe('How far storage’s clock is ahead of the console’s. The plan has allowed for it.'),
});
export type Review = z.infer<typeof reviewSchema>;

const jobStateSchema = z.enum(['planning', 'planned', 'running', 'paused', 'done', 'failed', 'cancelled']);

export const jobSchema = z
  .object({
    id: z.string(),
    kind: z.string(),
    state: jobStateSchema,
    connection: z.string(),
    bucket: z.string(),
    request: jobRequestSchema.describe('For an undo, that of the job which it undoes.'),
    stopping: z
      .boolean()
      .describe('Rows are still in flight after a pause or cancel, so the counts are not final.'),
    undoOf: z.string().nullable(),
    undoneBy: z.string().nullable().describe('The id of its undo, unless that was undone itself.'),
    undone: z
      .enum(['running', 'partly', 'wholly'])
      .nullable()
      .describe('How far its undo has come. Only a job that is partly undone can be undone again.'),
    owner: z.string(),
    counts: z
      .object({ planned: z.number(), done: z.number(), skipped: z.number(), failed: z.number() })
      .describe('`planned` is every row of the plan. At the end, the other three add up to it.'),
    bytes: z.object({ planned: z.number(), settled: z.number() }),
    ...reviewSchema.shape,
    error: z.string().nullable().describe('Why it failed, or what it is waiting for.'),
    createdAt: timeSchema,
    startedAt: timeSchema.nullable(),
    finishedAt: timeSchema.nullable(),
  })
  .meta({ id: 'Job' });
export type Job = z.infer<typeof jobSchema>;

export const jobItemSchema = z
  .object({
    number: z.number(),
    key: z.string(),
    versionId: z.string().nullable(),
    action: actionSchema,
    size: z.number(),
    lastModified: timeSchema.optional().describe('When the version that it acts on was written.'),
    to: z.string().optional().describe('The key that it is written to, where that is elsewhere.'),
    nameTaken: z.literal(true).optional().describe('The row is skipped because its destination exists.'),
    state: z.enum(['planned', 'done', 'skipped', 'failed']),
    leftOut: z.boolean(),
    reason: z.string().nullable(),
  })
  .meta({ id: 'JobItem' });
export type JobItem = z.infer<typeof jobItemSchema>;

export function whyBadJob(request: JobRequest): string | undefined {
  const { prefix, keys, folders, wholeBucket } = request;
  if ([prefix, keys ?? folders, wholeBucket].filter((given) => given !== undefined).length !== 1) {
    return 'Give exactly one of prefix, keys (or folders), and wholeBucket: true.';
  }
  if (request.kind === 'scan' && (!wholeBucket || request.except)) return 'A scan covers a whole bucket.';
  const to = 'to' in request ? request.to : undefined;
  if (to?.key !== undefined && (keys?.length !== 1 || folders))
    return '`to.key` renames one object, so give exactly one of `keys`.';
  if (to && to.key === undefined && to.prefix === undefined && !wholeBucket)
    return 'Give `to.prefix` (empty for the top) or `to.key`.';
  if (request.kind === 'purge') {
    const { what, keep, olderThan, spareDeleted, deleteBucket } = request;
    if (keep !== undefined && what !== 'noncurrent') return '`keep` goes only with what: "noncurrent".';
    if (spareDeleted && what !== 'noncurrent') return '`spareDeleted` goes only with what: "noncurrent".';
    if (olderThan !== undefined && what !== 'noncurrent' && what !== 'uploads')
      return '`olderThan` goes only with what: "noncurrent" or "uploads".';
    if (deleteBucket && (what !== 'all' || !wholeBucket))
      return '`deleteBucket` goes only with what: "all" and wholeBucket: true.';
    if (deleteBucket && request.except)
      return 'A bucket cannot be deleted while some of its objects are left out.';
  }
  if (request.kind === 'metadata') {
    const { headers, metadata, tags, storageClass, fixContentTypes } = request;
    if (!storageClass && !fixContentTypes && Object.keys({ ...headers, ...metadata, ...tags }).length === 0)
      return 'Say what to change.';
    return whyBadExpires(headers?.expires);
  }
  return undefined;
}

export const manifestSummarySchema = z.object({
  listed: z.int().describe('The number of objects in the manifest.'),
  oversized: z.int().describe('The number of objects over 5 GB, which Batch Operations cannot copy.'),
});
export type ManifestSummary = z.infer<typeof manifestSummarySchema>;
