import { z } from 'zod';
import { idSchema } from './common';

export const adminSettingsSchema = z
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
    currency: z.string().regex(/^[A-Z]{3}$/, 'Enter a currency code such as USD or EUR.'),
    prices: z
      .array(
        z.strictObject({
          connection: idSchema,
          storageClass: z
            .string()
            .regex(/^[\w-]{0,64}$/, 'Use letters, digits and underscores, such as STANDARD_IA.')
            .describe('Empty is any other class.'),
          perGiBMonth: z.number().min(0).max(1e6),
        }),
      )
      .max(500)
      .superRefine((prices, context) => {
        const names = prices.map(
          ({ connection, storageClass }) => `${connection} ${storageClass.toUpperCase()}`,
        );
        for (const [index, name] of names.entries()) {
          if (names.indexOf(name) < index)
            context.addIssue({
              code: 'custom',
              path: [index, 'storageClass'],
              message: 'This storage class already has a price on this connection.',
            });
        }
      })
      .describe('For cost estimates. Only admins are shown them.'),
  })
  .meta({ id: 'Rules' });
export type AdminSettings = z.infer<typeof adminSettingsSchema>;
