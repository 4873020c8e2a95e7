import { z } from 'zod';
import { failureCodeSchema, settingStateSchema, timeSchema } from './common';
import { amountSchema } from './usage';

export const settingValueSchema = z
  .looseObject({})
  .describe('The JSON that the AWS CLI takes for this setting.');

export const bucketSettingSchema = z
  .object({
    state: settingStateSchema,
    code: failureCodeSchema,
    value: settingValueSchema.optional(),
    revision: z.string(),
    pending: z
      .boolean()
      .optional()
      .describe('True while this is a saved value that storage does not show yet.'),
  })
  .meta({ id: 'BucketSetting' });
export type BucketSetting = z.infer<typeof bucketSettingSchema>;

export const settingChangeSchema = z.object({
  id: z.string(),
  time: timeSchema,
  actor: z.string(),
  before: settingValueSchema.nullable().describe('Null where it was not set.'),
  after: settingValueSchema.nullable(),
  unconfirmed: z
    .boolean()
    .optional()
    .describe('Storage accepted the change, but Strata has not seen it there.'),
  warning: z.string().optional().describe('What storage dropped or changed.'),
});
export type SettingChange = z.infer<typeof settingChangeSchema>;

export const lifecycleEffectSchema = z.object({
  action: z.enum(['expire', 'delete-old', 'remove-marker', 'move', 'abort']),
  now: amountSchema.describe('What is due as soon as the rule runs.'),
  later: amountSchema.describe('What exists already, and is due one day.'),
});
export type LifecycleEffect = z.infer<typeof lifecycleEffectSchema>;

export const lifecyclePreviewSchema = z.object({
  entries: z.array(lifecycleEffectSchema).describe('For one stretch of keys. Add up the pages.'),
  examined: z.number(),
  cursor: z.string().nullable(),
});
export type LifecyclePreview = z.infer<typeof lifecyclePreviewSchema>;

export const policyQuestionSchema = z.object({
  policy: settingValueSchema,
  principal: z.string().max(2048).optional().describe('An ARN. Without one, the request is anonymous.'),
  action: z.string().regex(/^s3:\w{1,64}$/, 'Give an action such as s3:GetObject.'),
  key: z.string().max(1024).optional().describe('For a listing, its prefix.'),
  time: timeSchema.optional(),
  address: z.union([z.ipv4(), z.ipv6()], 'Give an IP address.').optional(),
  secure: z.boolean().optional(),
  referer: z.string().max(2048).optional(),
  condition: z.enum(['none', 'if-match', 'if-none-match']).optional(),
});
export type PolicyQuestion = z.infer<typeof policyQuestionSchema>;

export const policyAnswerSchema = z.object({
  decision: z
    .enum(['allow', 'deny', 'none', 'unknown'])
    .describe('With `none`, the caller’s own permissions and the ACLs decide.'),
  statement: settingValueSchema.optional().describe('The one that decides, or that cannot be evaluated.'),
  reason: z.string().optional(),
});
export type PolicyAnswer = z.infer<typeof policyAnswerSchema>;
