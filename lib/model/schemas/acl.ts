import { z } from 'zod';
import { failureCodeSchema, settingStateSchema } from './common';

const aclPermissions = ['READ', 'WRITE', 'READ_ACP', 'WRITE_ACP', 'FULL_CONTROL'] as const;

const granteeText = z.string().regex(/^[ -~]{1,256}$/, 'Give 1 to 256 printable ASCII characters.');

const grantSchema = z.strictObject({
  Grantee: z.strictObject({
    Type: z.enum(['CanonicalUser', 'Group', 'AmazonCustomerByEmail']),
    ID: granteeText.optional(),
    URI: granteeText.optional(),
    EmailAddress: granteeText.optional(),
    DisplayName: z.string().max(256).optional(),
  }),
  Permission: z.enum(aclPermissions),
});
export type AclGrant = z.infer<typeof grantSchema>;

/** As the AWS CLI takes it. */
export const aclSchema = z
  .strictObject({
    Owner: z.strictObject({ ID: granteeText, DisplayName: z.string().max(256).optional() }),
    Grants: z.array(grantSchema).max(100, 'An ACL has at most 100 grants.'),
  })
  .meta({ id: 'Acl' });
export type AclDocument = z.infer<typeof aclSchema>;

export const aclStateSchema = z.object({
  state: settingStateSchema,
  code: failureCodeSchema,
  value: aclSchema.optional(),
  revision: z.string(),
});
export type AclState = z.infer<typeof aclStateSchema>;
