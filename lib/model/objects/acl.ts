export const everyone = 'http://acs.amazonaws.com/groups/global/AllUsers';
export const anyAccount = 'http://acs.amazonaws.com/groups/global/AuthenticatedUsers';

/** Anyone can open an account, so that group is as public as the other. */
export function isPublicGrant({ Grantee }: { Grantee?: { URI?: string } }): boolean {
  return Grantee?.URI === everyone || Grantee?.URI === anyAccount;
}
