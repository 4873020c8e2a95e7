import type { ReactNode } from 'react';
import { listZip } from '@/lib/client/preview/archive/zip';
import type { ViewProps } from '../view-props';
import { ArchiveView } from './archive-view';

export function ZipView(props: ViewProps): ReactNode {
  return <ArchiveView {...props} format="zip" list={listZip} />;
}
