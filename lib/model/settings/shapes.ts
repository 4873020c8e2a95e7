import { z } from 'zod';
import { type LifecycleRule, ruleSchema } from '../lifecycle/configuration';
import { aclSchema } from '../schemas/acl';
import type { SettingName, SettingValue } from './names';
import { shapeProblem } from './shape-problem';

// These schemas check only the structure, so that a half-filled form passes. Unknown fields are allowed, so that they
// are kept.
const object = z.looseObject;
const text = z.string().optional();
const whole = z.int().optional();
const flag = z.boolean().optional();
const texts = z.array(z.string());
const status = z.enum(['Enabled', 'Disabled']);
const tag = object({ Key: z.string(), Value: z.string() });

/** The same shape, letting unknown fields through at any depth. */
function loosely<Schema extends z.core.$ZodType>(schema: Schema): Schema {
  let loose: z.core.$ZodType = schema;
  if (schema instanceof z.ZodOptional) loose = z.optional(loosely(schema.unwrap()));
  if (schema instanceof z.ZodArray) loose = z.array(loosely(schema.element));
  if (schema instanceof z.ZodObject)
    loose = object(
      Object.fromEntries(
        Object.entries<z.ZodType>(schema.shape).map(([name, field]) => [name, loosely(field)]),
      ),
    );
  return loose as Schema;
}

export type Rule = LifecycleRule;

const oneOrMore = <Item extends z.ZodType>(item: Item): z.ZodUnion<readonly [Item, z.ZodArray<Item>]> =>
  z.union([item, z.array(item)]);
const names = oneOrMore(z.string()).optional();
const principal = z.union([z.literal('*'), z.record(z.string(), oneOrMore(z.string()))]).optional();
const statement = object({
  Sid: text,
  Effect: z.enum(['Allow', 'Deny']),
  Principal: principal,
  NotPrincipal: principal,
  Action: names,
  NotAction: names,
  Resource: names,
  NotResource: names,
  Condition: z
    .record(z.string(), z.record(z.string(), oneOrMore(z.union([z.string(), z.number(), z.boolean()]))))
    .optional(),
});
export type Statement = z.infer<typeof statement>;

const notifying = (target: string): z.ZodOptional<z.ZodType> =>
  z.array(object({ Id: text, [target]: z.string(), Events: texts.min(1) })).optional();

export const settingShapes = {
  versioning: object({ Status: z.enum(['Enabled', 'Suspended']), MFADelete: status.optional() }),
  'object-lock': object({
    ObjectLockEnabled: z.literal('Enabled'),
    Rule: object({
      DefaultRetention: object({
        Mode: z.enum(['GOVERNANCE', 'COMPLIANCE']),
        Days: whole,
        Years: whole,
        DefaultEventHold: object({ Days: whole, Years: whole }).optional(),
      }),
    }).optional(),
  }),
  lifecycle: object({
    Rules: z.array(loosely(ruleSchema)),
    TransitionDefaultMinimumObjectSize: z.string().regex(/^\w+$/).optional(),
  }),
  policy: object({ Version: text, Statement: oneOrMore(statement) }),
  cors: object({
    CORSRules: z.array(
      object({
        ID: text,
        AllowedOrigins: texts,
        AllowedMethods: z.array(z.enum(['GET', 'HEAD', 'PUT', 'POST', 'DELETE'])),
        AllowedHeaders: texts.optional(),
        ExposeHeaders: texts.optional(),
        MaxAgeSeconds: whole,
      }),
    ),
  }),
  encryption: object({
    Rules: z.array(
      object({
        ApplyServerSideEncryptionByDefault: object({
          SSEAlgorithm: z.string(),
          KMSMasterKeyID: text,
        }).optional(),
        BucketKeyEnabled: flag,
      }),
    ),
  }),
  'public-access-block': object({
    BlockPublicAcls: flag,
    IgnorePublicAcls: flag,
    BlockPublicPolicy: flag,
    RestrictPublicBuckets: flag,
  }),
  ownership: object({
    Rules: z
      .array(
        object({ ObjectOwnership: z.enum(['BucketOwnerEnforced', 'BucketOwnerPreferred', 'ObjectWriter']) }),
      )
      .length(1),
  }),
  acl: aclSchema,
  tags: object({ TagSet: z.array(tag) }),
  notifications: object({
    TopicConfigurations: notifying('TopicArn'),
    QueueConfigurations: notifying('QueueArn'),
    LambdaFunctionConfigurations: notifying('LambdaFunctionArn'),
  }),
  logging: object({
    LoggingEnabled: object({ TargetBucket: z.string(), TargetPrefix: z.string() }).optional(),
  }),
  website: object({
    IndexDocument: object({ Suffix: z.string() }).optional(),
    ErrorDocument: object({ Key: z.string() }).optional(),
    RedirectAllRequestsTo: object({ HostName: z.string() }).optional(),
    RoutingRules: z.array(object({ Redirect: object({}) })).optional(),
  }),
  replication: object({
    Role: z.string(),
    Rules: z.array(object({ Status: status, Destination: object({ Bucket: z.string() }) })).min(1),
  }),
} satisfies Record<SettingName, z.ZodType>;

export type Shaped<Name extends SettingName> = z.infer<(typeof settingShapes)[Name]>;

export function whyInvalidShape(name: SettingName, value: unknown): string | undefined {
  const [issue] = settingShapes[name].safeParse(value, { reportInput: true }).error?.issues ?? [];
  return issue && shapeProblem(issue);
}

/** For a value that came from storage, or has passed `whyInvalidShape`. */
export const shaped = <Name extends SettingName>(_name: Name, value: SettingValue): Shaped<Name> =>
  value as Shaped<Name>;
