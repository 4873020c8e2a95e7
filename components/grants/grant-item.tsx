import { Archive, Folder, Server } from 'lucide-react';
import type { ReactNode } from 'react';
import { placeLabel } from '@/components/context/key-label';
import { Badge } from '@/components/ui/badge';
import { Item } from '@/components/ui/layout/items';
import type { Grant } from '@/lib/model/access';
import { grantScopeLabel, roleLabels } from './labels';

export function GrantItem({
  grant,
  note,
  children,
}: {
  grant: Grant;
  note?: ReactNode;
  children?: ReactNode;
}): ReactNode {
  return (
    <Item
      icon={grant.prefix ? Folder : grant.bucket ? Archive : Server}
      title={
        <>
          <bdi className="whitespace-pre-wrap">{placeLabel(grant)}</bdi>{' '}
          <Badge>{roleLabels[grant.role].label}</Badge>
        </>
      }
      note={note ?? grantScopeLabel(grant)}
    >
      {children}
    </Item>
  );
}
