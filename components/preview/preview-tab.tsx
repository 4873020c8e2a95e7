import { EyeOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { useOpenBucket } from '@/components/context/open-bucket';
import { EmptyState } from '@/components/ui/empty-state';
import { contentSource, whyUnreadable } from '@/lib/client/content-source';
import type { ObjectDetails } from '@/lib/model/schemas/object';
import { Preview } from './preview';

export function PreviewTab({ object }: { object: ObjectDetails }): ReactNode {
  const { bucket } = useOpenBucket();
  const unreadable = whyUnreadable(object);
  return unreadable ? (
    <EmptyState icon={EyeOff} text={unreadable} />
  ) : (
    <Preview source={contentSource(bucket, object)} />
  );
}
