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
import { unknownText } from '@/lib/model/unreadable';
import { aclPermissionLabels, granteeText } from './labels';
import { aclQuery } from './queries';

const AclDialog = onDemand(async () => (await import('./acl-dialog')).AclDialog, null);

const withoutAcl = (code?: string) => ({
  set: undefined,
  unset: 'Storage gives no ACL for this object.',
  denied: 'Storage denies reading this object’s ACL.',
  unsupported: 'This server has no object ACLs.',
  unknown: unknownText(code),
});

export function AclSection({ version }: { version: ObjectRef }): ReactNode {
  const { bucket, whyNotAllowed } = useOpenBucket();
  const acl = useQuery(aclQuery(bucket, version));
  const [original, setOriginal] = useState<ComponentProps<typeof AclDialog>['original']>();
  const { state, code, value, revision = '' } = acl.data ?? {};
  const edit = (
    <Button
      small
      blockedBy={
        whyNotAllowed('object:acl', version.key) ??
        (state ? withoutAcl(code)[state] : 'The ACL is still loading.')
      }
      onClick={() => setOriginal(value && { value, revision })}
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
                  {aclPermissionLabels[grant.Permission]}{' '}
                  {isPublicGrant(grant) && <Badge tone="notice">Public</Badge>}
                </Fact>
              ))}
            </Facts>
          ) : (
            <p className="text-[13px] text-muted">{withoutAcl(code)[loaded.state]}</p>
          )
        }
      </Loaded>
      {original && <AclDialog version={version} original={original} onClose={() => setOriginal(undefined)} />}
    </Section>
  );
}
