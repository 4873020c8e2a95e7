import type { ReactNode } from 'react';
import { jobScope } from '@/components/context/folder-selection';
import { placeLabel } from '@/components/context/key-label';
import { usePlan } from '@/components/jobs/use-plan';
import { Button } from '@/components/ui/button';
import { toastError } from '@/components/ui/error-view';
import { Item } from '@/components/ui/layout/items';
import { LinkButton } from '@/components/ui/link-button';
import { bucketPage, type BucketRef } from '@/lib/client/address';
import type { Finding } from '@/lib/model/schemas/usage';
import { dayMs } from '@/lib/model/time';
import { findingLabels } from './labels';

interface FindingProps {
  bucket: BucketRef;
  prefix: string;
  finding: Finding;
  /** Shows the bucket and its connection, for a list that covers several buckets. */
  named?: boolean;
}

export function FindingItem({
  bucket: { connection, bucket },
  prefix,
  finding,
  named,
}: FindingProps): ReactNode {
  const { icon, title, why, purge, setting } = findingLabels[finding.kind];
  const plan = usePlan(() => ({
    kind: 'purge',
    spareDeleted: purge === 'noncurrent' || undefined,
    connection,
    bucket,
    ...jobScope({ prefix, rows: 'everything' }),
    what: purge ?? 'markers',
    olderThan: purge === 'uploads' ? new Date(Date.now() - dayMs).toISOString() : undefined,
  }));
  return (
    <Item
      icon={icon}
      title={`${named ? `${placeLabel({ connection, bucket })}: ` : ''}${title(finding)}`}
      note={why}
    >
      <div className="flex gap-2">
        {setting && (
          <LinkButton href={bucketPage({ connection, bucket }, 'settings', { name: setting[0] })} small>
            {setting[1]}
          </LinkButton>
        )}
        {purge && (
          <Button
            small
            pending={plan.isPending}
            onClick={() => plan.mutate(undefined, { onError: toastError })}
          >
            Plan a purge
          </Button>
        )}
      </div>
    </Item>
  );
}
