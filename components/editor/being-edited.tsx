import { useQuery } from '@tanstack/react-query';
import { PencilLine } from 'lucide-react';
import type { ReactNode } from 'react';
import { useOpenBucket } from '@/components/context/open-bucket';
import { ownLockIds } from '@/lib/client/text/edit-lock';
import { visibleText } from '@/lib/model/keys';
import { editorsQuery } from './queries';

export function BeingEdited({ objectKey }: { objectKey: string }): ReactNode {
  const locks = useQuery(editorsQuery(useOpenBucket().bucket, objectKey)).data ?? [];
  const others = new Set(
    locks.filter(({ id }) => !ownLockIds.has(id)).map(({ holder }) => visibleText(holder)),
  );
  return (
    <span role="status" className="flex items-center gap-1 font-medium text-notice">
      {others.size > 0 && (
        <>
          <PencilLine className="size-3!" /> Being edited by {[...others].join(', ')}
        </>
      )}
    </span>
  );
}
