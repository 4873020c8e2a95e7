import { Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useOpenBucket } from '@/components/context/open-bucket';
import { useObjectChange } from '@/components/context/use-object-change';
import { Button } from '@/components/ui/button';
import { undeleteObject } from './object-changes';

interface UndeleteProps {
  objectKey: string;
  /** The delete marker that was current when the page loaded the object. */
  markerId?: string;
  inRow?: boolean;
}

export function UndeleteButton({ objectKey, markerId, inRow }: UndeleteProps): ReactNode {
  const { bucket, whyNotAllowed } = useOpenBucket();
  const undelete = useObjectChange(() => undeleteObject(bucket, objectKey, markerId), 'toast');
  return (
    <Button
      small={inRow}
      tone={inRow ? 'plain' : 'primary'}
      icon={inRow ? undefined : Undo2}
      blockedBy={whyNotAllowed('object:write', objectKey)}
      pending={undelete.isPending}
      onClick={() => undelete.mutate()}
    >
      Undelete
    </Button>
  );
}
