import { z } from 'zod';
import { whyBadConnectionId, whyBadEndpoint, whyBadNamedPlace } from '../connections/connection-rules';
import { storageFeatures } from '../storage-features';
import { ruled, timeSchema } from './common';

const endpointSchema = ruled(whyBadEndpoint, z.string()).transform((text) =>
  new URL(text).href.replace(/\/+$/, ''),
);
const wordSchema = z.string().regex(/^[!-~]+$/, 'Use only letters, digits and punctuation, without spaces.');

const roleSchema = z.strictObject({
  arn: wordSchema.max(2048),
  externalId: wordSchema.max(1224).optional(),
  stsEndpoint: endpointSchema.optional().describe('By default the provider’s, or the connection’s endpoint.'),
});

export const addressingSchema = z.enum(['path', 'virtual'], 'Give path or virtual.');
export type Addressing = z.infer<typeof addressingSchema>;

/** What can be read back. In an edit, null removes a value. */
const optionalSettings = {
  addressing: addressingSchema
    .nullish()
    .describe('Whether a bucket is named in the path or in the host name. By default the provider decides.'),
  publicEndpoint: endpointSchema
    .nullish()
    .describe('The address in presigned URLs, where browsers need another.'),
  buckets: z
    .array(ruled(whyBadNamedPlace, z.string()))
    .max(1000)
    .nullish()
    .describe('For keys that may not list: names of buckets, or of prefixes as `bucket/prefix/`.'),
  caCertificate: z.string().max(65_536).nullish().describe('A private certificate authority, in PEM.'),
  role: roleSchema.nullish().describe('A role to assume with the credentials.'),
};

export const connectionChangeSchema = z.object({
  endpoint: endpointSchema.optional(),
  region: z
    .string()
    .regex(/^[\w-]{1,63}$/, 'Give a region such as us-east-1.')
    .optional(),
  credentials: z
    .enum(['keys', 'ambient'])
    .optional()
    .describe('`ambient` uses the server’s own, and takes no keys.'),
  accessKeyId: wordSchema.max(1024).optional(),
  secretAccessKey: z.string().min(1, 'It is empty.').max(4096).optional(),
  sessionToken: wordSchema.max(16_384).optional().describe('For temporary keys.'),
  keysExpireAt: timeSchema.optional().describe('When temporary keys lapse.'),
  readOnly: z.boolean().optional(),
  requesterPays: z
    .boolean()
    .optional()
    .describe('Accepts the charges of requester-pays buckets, for presigned URLs as well.'),
  ...optionalSettings,
});
export type ConnectionChange = z.output<typeof connectionChangeSchema>;

export const newConnectionSchema = connectionChangeSchema.extend({
  id: ruled(whyBadConnectionId, z.string()),
  endpoint: endpointSchema,
});

export const connectionSchema = z
  .object({
    id: z.string(),
    region: z.string(),
    provider: z.string(),
    providerLabel: z.string(),
    lacks: z.array(z.enum(storageFeatures)).describe('What its preset says that the server lacks.'),
    mayKeepVersions: z.boolean().optional().describe('Its versioning cannot be managed through Strata.'),
    readOnly: z.boolean(),
    declared: z.boolean().describe('Declared by the server’s settings, and so changed only there.'),
    endpoint: z.string().optional().describe('This and what follows are for admins.'),
    publicEndpoint: z.string().optional(),
    addressing: addressingSchema.optional(),
    requesterPays: z.boolean().optional(),
    buckets: z.array(z.string()).optional(),
    caCertificate: z.string().optional(),
    role: z
      .object({ arn: z.string(), externalId: z.string().optional(), stsEndpoint: z.string().optional() })
      .optional(),
    credentials: z.enum(['keys', 'ambient']).optional(),
    temporary: z.boolean().optional(),
    keysExpireAt: timeSchema.optional(),
  })
  .meta({ id: 'Connection' });
export type ConnectionEntry = z.infer<typeof connectionSchema>;

export const presetSchema = z.object({
  id: z.string(),
  label: z.string(),
  endpoint: z
    .string()
    .optional()
    .describe('Where it is hosted. The parts in braces, such as `{region}`, are to be filled in.'),
  region: z.string(),
  addressing: addressingSchema,
  note: z.string().optional(),
});
export type Preset = z.infer<typeof presetSchema>;

export const testSteps = [
  'name',
  'connect',
  'tls',
  'clock',
  'keys',
  'permission',
  'public-endpoint',
] as const;
export type TestStep = (typeof testSteps)[number];

export const connectionTestSchema = z
  .object({
    ok: z.boolean(),
    failed: z.enum(testSteps).optional(),
    suggestedEndpoint: z
      .string()
      .optional()
      .describe('The endpoint without the bucket that was found in it.'),
    steps: z.array(
      z.object({
        step: z.enum(testSteps),
        state: z.enum(['passed', 'failed', 'skipped']),
        detail: z.string(),
      }),
    ),
  })
  .meta({ id: 'ConnectionTest' });
export type ConnectionTest = z.infer<typeof connectionTestSchema>;
