import type { ReactNode } from 'react';
import type { Content } from '@/lib/client/preview/open-content';
import type { Encoding } from '@/lib/client/text/encodings';

export interface ViewProps {
  content: Content;
  encoding: Encoding;
  /** For the status bar, which each view draws with its own additions. */
  controls: ReactNode;
}
