import { z } from 'zod';

export const rulesSchema = z
  .object({
    maxRetentionDays: z
      .int()
      .min(1)
      .max(365_000)
      .nullable()
      .describe('The longest retention that anyone but an admin may set.'),
    codeToDestroy: z
      .boolean()
      .describe('Permanent deletion and versioning changes take a fresh TOTP code, in `Strata-Code`.'),
    sharing: z.boolean().describe('Off refuses new links, and stops the shares that exist.'),
    maxShareDays: z.int().min(1).max(36_500).nullable().describe('The longest life of a new link.'),
    sharePasswords: z.boolean().describe('New links need a password.'),
  })
  .meta({ id: 'Rules' });
export type Rules = z.infer<typeof rulesSchema>;
