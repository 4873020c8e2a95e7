import { visibleText } from '@/lib/model/keys';
import { anyAccount, everyone } from '@/lib/model/objects/acl';
import type { AclDocument, AclGrant } from '@/lib/model/schemas/acl';

export const aclPermissionLabels: Record<AclGrant['Permission'], string> = {
  READ: 'Read',
  WRITE: 'Write',
  READ_ACP: 'Read the ACL',
  WRITE_ACP: 'Change the ACL',
  FULL_CONTROL: 'Full control',
};

export function granteeText(
  { ID, URI, EmailAddress, DisplayName }: AclGrant['Grantee'],
  { Owner }: AclDocument,
): string {
  if (URI === everyone) return 'Everyone';
  if (URI === anyAccount) return 'Any account on this server';
  return ID === Owner.ID ? 'The owner' : visibleText(DisplayName || (ID ?? EmailAddress ?? URI ?? ''));
}
