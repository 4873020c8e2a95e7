import { ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMe } from '@/components/context/current-user';
import { GrantItem } from '@/components/grants/grant-item';
import { roleLabels } from '@/components/grants/labels';
import { Fact, Facts, Section } from '@/components/ui/layout/facts';
import { Item, Items } from '@/components/ui/layout/items';
import { LinkButton } from '@/components/ui/link-button';
import { Notice } from '@/components/ui/notice';
import { bucketListPath, folderPath } from '@/lib/client/address';
import type { Grant } from '@/lib/model/access';

const pathOf = ({ connection, bucket, prefix = '' }: Grant): string =>
  bucket ? folderPath({ connection, bucket }, { prefix }) : bucketListPath(connection);

export function MyAccess(): ReactNode {
  const { name, email, signIn, access } = useMe();
  const everything = (
    <Item
      key="admin"
      icon={ShieldCheck}
      title="Admin"
      note="You can do everything on every connection, manage users and connections, and read the audit log."
    />
  );
  const grants = access.grants.map((grant, index) => (
    <GrantItem key={index} grant={grant} note={roleLabels[grant.role].meaning}>
      <LinkButton href={pathOf(grant)} small>
        Open
      </LinkButton>
    </GrantItem>
  ));
  return (
    <>
      <Section title="You">
        <Facts>
          <Fact name="Name">{name}</Fact>
          <Fact name="Email">{email}</Fact>
          <Fact name="Signs in with">{signIn === 'sso' ? 'Single sign-on' : 'A password'}</Fact>
        </Facts>
      </Section>
      <Section title="What you may do">
        <Items
          label="Your access"
          empty="You have no access yet. An admin can give you a role on a bucket or a folder."
        >
          {access.admin ? [everything] : grants}
        </Items>
        {access.readOnly.length > 0 && (
          <Notice>These connections are read-only for everyone: {access.readOnly.join(', ')}.</Notice>
        )}
      </Section>
    </>
  );
}
