import type { ReactNode } from 'react';
import { listTar } from '@/lib/client/preview/archive/tar';
import type { ViewProps } from '../view-props';
import { ArchiveView } from './archive-view';

export function TarView(props: ViewProps): ReactNode {
  return <ArchiveView {...props} format="tar" list={listTar} />;
}
