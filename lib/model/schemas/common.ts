import { z } from 'zod';
import { whyBadKey, whyBadPrefix } from '../keys';
import { problemCodes } from '../problem';

/** A schema that applies a rule function, which returns the reason for a refusal. */
export function ruled<Schema extends z.ZodType>(
  whyBad: (value: z.output<Schema>) => string | undefined,
  schema: Schema,
): Schema {
  return schema.superRefine((value, context) => {
    const reason = whyBad(value);
    if (reason) context.addIssue({ code: 'custom', message: reason });
  });
}

export const keySchema = ruled(whyBadKey, z.string()).describe('The whole key, exactly as stored.');
export const prefixSchema = ruled(whyBadPrefix, z.string());
export const folderSchema = prefixSchema.regex(
  /^$|\/$/,
  'A folder ends in a slash, or is empty for the top.',
);
const namedFields = {
  keys: z
    .array(keySchema)
    .min(1)
    .max(10_000)
    .optional()
    .describe('Objects, each exactly. One that ends in a slash is only that object.'),
  folders: z
    .array(folderSchema.min(1))
    .min(1)
    .max(10_000)
    .optional()
    .describe('Folders, with all that they hold.'),
};
export const selectionFields = {
  ...namedFields,
  except: z.strictObject(namedFields).optional().describe('Objects and folders that are left out.'),
};
export const versionIdSchema = z
  .string()
  .min(1, 'The version id is empty.')
  .max(1024)
  .regex(/^[!-~]*$/, 'A version id has only printable ASCII characters.');
export const idSchema = z
  .string()
  .regex(/^\w[\w.:-]{0,254}$/, 'Use only letters, digits, dots, hyphens and underscores.');
export const timeSchema = z.iso.datetime({ offset: true, error: 'Give an ISO 8601 time with its zone.' });
export const md5Schema = z.string().regex(/^[A-Za-z0-9+/]{22}==$/, 'Give the MD5 in base64.');
export const headerValueSchema = z
  .string()
  .max(1024)
  .regex(/^[ -~]*$/, 'A header value has only printable ASCII characters.');

/** A switch in a query string. */
export const flagSchema = z
  .enum(['true', 'false'])
  .optional()
  .transform((text) => text === 'true');

export const pageQuery = {
  cursor: z.string().min(1).max(8192).optional(),
  limit: z.coerce.number<number>().int().min(1).max(1000).default(1000),
};

export interface PageRequest {
  cursor?: string;
  limit: number;
}

export interface Page<Entry> {
  entries: Entry[];
  cursor: string | null;
}

export function pageOf<Entry extends z.ZodType>(
  entry: Entry,
): z.ZodObject<{ entries: z.ZodArray<Entry>; cursor: z.ZodNullable<z.ZodString> }> {
  return z.object({
    entries: z.array(entry),
    cursor: z.string().nullable().describe('Null at the end. A page can be short, or empty, before the end.'),
  });
}

/** Not set, denied and unsupported are three different things. `unknown` is any other failure to read. */
export const settingStateSchema = z.enum(['set', 'unset', 'denied', 'unsupported', 'unknown']);
export type SettingState = z.infer<typeof settingStateSchema>;

export const failureCodeSchema = z
  .string()
  .optional()
  .describe('The storage server’s error code, where the state is `unknown`.');

export const problemSchema = z
  .object({
    status: z.number().int(),
    code: z.enum(problemCodes),
    detail: z.string(),
    storage: z
      .object({ code: z.string(), status: z.number().int(), requestId: z.string() })
      .partial()
      .optional()
      .describe('What the storage server answered.'),
    fields: z
      .array(z.object({ path: z.string(), message: z.string() }))
      .optional()
      .describe('The fields of the request that are invalid.'),
  })
  .meta({ id: 'Problem' });
export type ProblemBody = z.infer<typeof problemSchema>;

export const periodSchema = z.object({ days: z.number().optional(), years: z.number().optional() });
export type Period = z.infer<typeof periodSchema>;
