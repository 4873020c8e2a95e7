import { useQuery } from '@tanstack/react-query';
import { type ComponentProps, type ReactNode, useState } from 'react';
import { useOpenBucket } from '@/components/context/open-bucket';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Fact, Facts, Section } from '@/components/ui/layout/facts';
import { Loaded } from '@/components/ui/loaded';
import { onDemand } from '@/components/ui/on-demand';
import { isPublicGrant } from '@/lib/model/objects/acl';
import type { ObjectRef } from '@/lib/model/schemas/object';
import { aclPermissionWords, granteeText } from './labels';
import { aclQuery } from './queries';

const AclDialog = onDemand(async () => (await import('./acl-dialog')).AclDialog, null);

const withoutAcl = {
  set: undefined,
  unset: 'Storage gives no ACL for this object.',
  denied: 'Storage denies reading this object’s ACL.',
  unsupported: 'This server has no object ACLs.',
};

export function AclSection({ version }: { version: ObjectRef }): ReactNode {
  const { bucket, cannot } = useOpenBucket();
  const acl = useQuery(aclQuery(bucket, version));
  const [seen, setSeen] = useState<ComponentProps<typeof AclDialog>['seen']>();
  const { state, value, revision = '' } = acl.data ?? {};
  const edit = (
    <Button
      small
      blockedBy={cannot('object:acl', version.key) ?? (state ? withoutAcl[state] : 'It is not read yet.')}
      onClick={() => setSeen(value && { value, revision })}
    >
      Edit the ACL
    </Button>
  );
  return (
    <Section title="Access in storage" action={edit}>
      <Loaded query={acl}>
        {(loaded) =>
          value ? (
            <Facts>
              {value.Grants.map((grant, index) => (
                <Fact key={index} name={granteeText(grant.Grantee, value)}>
                  {aclPermissionWords[grant.Permission]}{' '}
                  {isPublicGrant(grant) && <Badge tone="notice">Public</Badge>}
                </Fact>
              ))}
            </Facts>
          ) : (
            <p className="text-[13px] text-muted">{withoutAcl[loaded.state]}</p>
          )
        }
      </Loaded>
      {seen && <AclDialog version={version} seen={seen} onClose={() => setSeen(undefined)} />}
    </Section>
  );
}
