import { Plus, UserRound, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '@/components/ui/button';
import { TextField } from '@/components/ui/form/fields';
import { optionsOf } from '@/components/ui/form/options-of';
import { SelectField } from '@/components/ui/form/select-field';
import { Item, Items } from '@/components/ui/layout/items';
import { Notice } from '@/components/ui/notice';
import { anyAccount, everyone, isPublicGrant } from '@/lib/model/objects/acl';
import type { AclDocument, AclGrant } from '@/lib/model/schemas/acl';
import { aclPermissionLabels, granteeText } from './labels';

const grantees = [
  { value: everyone, label: 'Everyone' },
  { value: anyAccount, label: 'Any account on this server' },
  { value: 'account', label: 'One account' },
];
const permissions = optionsOf(aclPermissionLabels);

export function AclFields({
  value: acl,
  onChange,
}: {
  value: AclDocument;
  onChange: (acl: AclDocument) => void;
}): ReactNode {
  const [who, setWho] = useState(everyone);
  const [account, setAccount] = useState('');
  const [permission, setPermission] = useState<AclGrant['Permission']>('READ');
  const badAccount = who === 'account' && !/^[ -~]{1,256}$/.test(account);
  const full = acl.Grants.length >= 100 ? 'An ACL has at most 100 grants.' : undefined;
  const grant: AclGrant = {
    Grantee: who === 'account' ? { Type: 'CanonicalUser', ID: account } : { Type: 'Group', URI: who },
    Permission: permission,
  };
  return (
    <>
      <Items label="Grants" empty="Nobody has a grant.">
        {acl.Grants.map(({ Grantee, Permission }, index) => (
          <Item
            key={index}
            icon={UserRound}
            title={granteeText(Grantee, acl)}
            note={aclPermissionLabels[Permission]}
          >
            <Button
              tone="quiet"
              small
              icon={X}
              label={`Remove the grant to ${granteeText(Grantee, acl)}`}
              blockedBy={
                Grantee.ID === acl.Owner.ID && Permission === 'FULL_CONTROL'
                  ? 'The owner keeps full control.'
                  : undefined
              }
              onClick={() => onChange({ ...acl, Grants: acl.Grants.toSpliced(index, 1) })}
            />
          </Item>
        ))}
      </Items>
      <div className="grid grid-cols-[3fr_2fr_auto] items-end gap-2">
        <SelectField label="Who" options={grantees} value={who} onChange={setWho} />
        <SelectField label="May" options={permissions} value={permission} onChange={setPermission} />
        <Button
          icon={Plus}
          blockedBy={full ?? (badAccount ? 'Enter the account’s canonical ID.' : undefined)}
          onClick={() => onChange({ ...acl, Grants: [...acl.Grants, grant] })}
        >
          Add
        </Button>
      </div>
      {who === 'account' && <TextField label="Canonical id" value={account} onChange={setAccount} />}
      {acl.Grants.some(isPublicGrant) && (
        <Notice tone="notice">
          This is public: anyone who can reach storage gets that access, outside Strata and its audit log.
        </Notice>
      )}
    </>
  );
}
