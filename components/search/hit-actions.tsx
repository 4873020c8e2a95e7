import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { OpenBucketProvider } from '@/components/context/open-bucket';
import { bucketQuery } from '@/components/context/queries';
import { SelectionBar } from '@/components/selection/selection-bar';
import { useSelectionAction } from '@/components/selection/use-selection-action';
import { Button } from '@/components/ui/button';
import type { BucketRef } from '@/lib/client/address';
import { commonPrefix } from '@/lib/model/keys';
import type { SearchHit } from '@/lib/model/schemas/search';

interface HitActionsProps {
  hits: SearchHit[];
  onClear: () => void;
}

function Actions({ hits, onClear }: HitActionsProps): ReactNode {
  const [dialog, begin] = useSelectionAction(onClear);
  const shared = hits.map(({ key }) => key).reduce(commonPrefix);
  const selection = {
    prefix: shared.slice(0, shared.lastIndexOf('/') + 1),
    rows: hits.map(({ key, deleted }) => ({ kind: 'object' as const, key, deleted })),
  };
  return (
    <>
      <SelectionBar selecting={{ selection, clear: onClear }} onAction={begin} />
      {dialog}
    </>
  );
}

function InBucket({ bucket, ...props }: HitActionsProps & { bucket: BucketRef }): ReactNode {
  const details = useQuery(bucketQuery(bucket)).data;
  return (
    details && (
      <OpenBucketProvider bucket={bucket} details={details}>
        <Actions {...props} />
      </OpenBucketProvider>
    )
  );
}

/** The folder page's selection bar, for search results. It covers its positioned parent. */
export function HitActions(props: HitActionsProps): ReactNode {
  const [first] = props.hits;
  if (!first) return null;
  const { connection, bucket } = first;
  if (props.hits.every((hit) => hit.connection === connection && hit.bucket === bucket))
    return <InBucket {...props} bucket={{ connection, bucket }} />;
  return (
    <div className="absolute inset-0 flex items-center justify-between gap-3 bg-notice-soft px-4 text-[13px]">
      <p role="status">An action works in one bucket at a time. Select results from only one bucket.</p>
      <Button small onClick={props.onClear}>
        Clear the selection
      </Button>
    </div>
  );
}
