import { useQuery } from '@tanstack/react-query';
import { FlaskConical, ShieldCheck } from 'lucide-react';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { useMe } from '@/components/context/current-user';
import { guardLabels } from '@/components/context/labels';
import { bucketQuery } from '@/components/context/queries';
import { Button } from '@/components/ui/button';
import { Item, Items } from '@/components/ui/layout/items';
import { Loaded } from '@/components/ui/loaded';
import { bucketPage, type BucketRef } from '@/lib/client/address';

export function OverwriteProtection({ bucket }: { bucket: BucketRef }): ReactNode {
  const { access } = useMe();
  const router = useRouter();
  return (
    <Loaded query={useQuery(bucketQuery(bucket))}>
      {({ guard }) => (
        <div className="max-w-3xl overflow-y-auto p-4">
          <Items label="Overwrite protection">
            <Item icon={ShieldCheck} title={guardLabels[guard].label} note={guardLabels[guard].meaning} />
            <Item
              icon={FlaskConical}
              title="Bucket test"
              note="The test finds out which conditions this server enforces, and can raise the level of protection."
            >
              <Button
                small
                blockedBy={access.admin ? undefined : 'Only an admin can test a bucket.'}
                onClick={() => router.push(bucketPage(bucket, 'probe'))}
              >
                Open the bucket test
              </Button>
            </Item>
          </Items>
        </div>
      )}
    </Loaded>
  );
}
