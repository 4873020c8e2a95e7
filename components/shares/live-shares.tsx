import { useQuery } from '@tanstack/react-query';
import { Share2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useOpenBucket } from '@/components/context/open-bucket';
import { Badge } from '@/components/ui/badge';
import { Section } from '@/components/ui/layout/facts';
import { Item, Items } from '@/components/ui/layout/items';
import { LinkButton } from '@/components/ui/link-button';
import { Loaded } from '@/components/ui/loaded';
import { exactTime } from '@/components/ui/time';
import { shareKind, shareSubject, shareUse } from './labels';
import { objectSharesQuery } from './queries';

/** The shares that give access to an object, including shares of the folders above it. */
export function LiveShares({ objectKey }: { objectKey: string }): ReactNode {
  const { bucket, whyNotAllowed } = useOpenBucket();
  const allowed = !whyNotAllowed('object:share', objectKey);
  const query = useQuery({ ...objectSharesQuery(bucket, objectKey), enabled: allowed });
  if (!allowed) return null;
  return (
    <Section title="Shares">
      <Loaded query={query}>
        {({ entries, cursor }) => (
          <Items
            label="Active shares"
            empty={cursor ? 'There are too many shares to list here.' : 'This object is not shared.'}
          >
            {entries.map((share) => (
              <Item
                key={share.id}
                icon={Share2}
                title={
                  <bdi>{shareKind(share) + (share.kind === 'folder' ? `: ${shareSubject(share)}` : '')}</bdi>
                }
                note={`By ${share.owner}, until ${exactTime(share.expiresAt)}, ${shareUse(share)}`}
              >
                {share.missingFiles > 0 && <Badge tone="danger">Broken</Badge>}
                {share.url && (
                  <LinkButton
                    href={`/shares?id=${share.id}`}

                    small
                  >
                    Manage
                  </LinkButton>
                )}
              </Item>
            ))}
          </Items>
        )}
      </Loaded>
    </Section>
  );
}
