import type { ReactNode } from 'react';
import type { Content } from '@/lib/client/preview/open-content';
import type { Encoding } from '@/lib/client/text/encodings';

export interface ViewProps {
  content: Content;
  encoding: Encoding;
  /** Controls that each view puts in its status bar, beside its own. */
  controls: ReactNode;
}
