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
  })
  .meta({ id: 'Rules' });
export type Rules = z.infer<typeof rulesSchema>;
