import { z } from 'zod';
import { roles } from '../access';
import { hasDotSegment } from '../keys';
import { idSchema, prefixSchema, timeSchema } from './common';

export const emailSchema = z.email('Enter an email address.').max(254).toLowerCase();
export const passwordSchema = z
  .string()
  .min(12, 'Use at least 12 characters.')
  .max(128, 'Use at most 128 characters.');
export const displayNameSchema = z
  .string()
  .trim()
  .min(1, 'Enter a name.')
  .max(100)
  .regex(/^\P{Cc}*$/u, 'A name cannot contain control characters.');

const grantSchema = z
  .object({
    role: z.enum(roles),
    connection: idSchema,
    bucket: idSchema.optional(),
    prefix: z.string().optional(),
  })
  .meta({ id: 'Grant' });

/** Strict, because a misspelt `prefix` would grant the whole bucket. */
export const newGrantSchema = z
  .strictObject({
    ...grantSchema.shape,
    prefix: prefixSchema
      .endsWith('/', 'End the prefix with a slash, or leave it out for the whole bucket.')
      .refine((prefix) => !hasDotSegment(prefix), 'A prefix cannot have a "." or ".." segment.')
      .optional(),
  })
  .refine(({ bucket, prefix }) => prefix === undefined || bucket !== undefined, {
    path: ['bucket'],
    error: 'Choose the bucket that the prefix is in.',
  });

export const grantHolderSchema = z.object({ userId: idSchema.optional(), groupId: idSchema.optional() });
export type GrantHolder = z.infer<typeof grantHolderSchema>;

export const heldGrantSchema = z.object({ id: z.string(), ...grantHolderSchema.shape, ...grantSchema.shape });
export type HeldGrant = z.infer<typeof heldGrantSchema>;

export const userSchema = z.object({
  id: z.string(),
  name: z.string(),
  email: z.string(),
  admin: z.boolean(),
  disabled: z.boolean(),
  signIn: z.enum(['invited', 'password', 'sso']),
  totp: z.boolean(),
  lockedUntil: timeSchema
    .nullable()
    .describe('Set while too many wrong passwords or codes lock the user out.'),
  groups: z.array(z.object({ id: z.string(), name: z.string(), source: z.enum(['admin', 'sso']) })),
});
export type User = z.infer<typeof userSchema>;

export const groupSchema = z.object({
  id: z.string(),
  name: z.string(),
  claimValue: z
    .string()
    .nullable()
    .describe('Whoever signs in with this value in the groups claim is a member.'),
  members: z.number(),
});
export type Group = z.infer<typeof groupSchema>;

export const meSchema = z.object({
  id: z.string(),
  name: z.string(),
  email: z.string(),
  signIn: z.enum([...userSchema.shape.signIn.options, 'token']),
  totp: z.boolean(),
  access: z.object({ admin: z.boolean(), grants: z.array(grantSchema), readOnly: z.array(z.string()) }),
});

export const signInSchema = z.object({
  id: z.string(),
  current: z.boolean(),
  address: z.string().optional(),
  userAgent: z.string().optional(),
  createdAt: timeSchema,
  expiresAt: timeSchema,
});
export type SignIn = z.infer<typeof signInSchema>;

export const tokenSchema = z.object({
  id: z.string(),
  name: z.string(),
  owner: z.string(),
  grants: z.array(grantSchema),
  createdAt: timeSchema,
  expiresAt: timeSchema,
  lastUsedAt: timeSchema.optional(),
});
export type Token = z.infer<typeof tokenSchema>;
