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

function InBucket({ bucket, hits, onClear }: HitActionsProps & { bucket: BucketRef }): ReactNode {
  const details = useQuery(bucketQuery(bucket)).data;
  const [dialog, begin] = useSelectionAction();
  const shared = commonPrefix(hits[0]?.key ?? '', hits.at(-1)?.key ?? '');
  const selection = {
    prefix: shared.slice(0, shared.lastIndexOf('/') + 1),
    rows: hits.map(({ key, deleted }) => ({ kind: 'object' as const, key, deleted })),
  };
  return (
    details && (
      <OpenBucketProvider bucket={bucket} details={details}>
        <SelectionBar selecting={{ selection, clear: onClear }} onAction={begin} />
        {dialog}
      </OpenBucketProvider>
    )
  );
}

/** The folder page's selection bar, for search results in key order. It covers its positioned parent. */
export function HitActions(props: HitActionsProps): ReactNode {
  const [first, last] = [props.hits[0], props.hits.at(-1)];
  if (!first || !last) return null;
  const { connection, bucket } = first;
  if (last.connection === connection && last.bucket === bucket)
    return <InBucket {...props} bucket={{ connection, bucket }} />;
  return (
    <div className="absolute inset-0 flex items-center justify-between gap-3 bg-notice-soft px-4 text-[13px]">
      <p role="status">A job works in one bucket. Select hits from only one.</p>
      <Button small onClick={props.onClear}>
        Clear the selection
      </Button>
    </div>
  );
}
