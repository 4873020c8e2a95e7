import type { BadgeTone } from '@/components/ui/badge';
import type { UploadState } from '@/lib/client/upload/upload';

export const stateWords: Record<UploadState, { word: string; tone?: BadgeTone }> = {
  failed: { word: 'Failed', tone: 'danger' },
  interrupted: { word: 'Interrupted', tone: 'notice' },
  sending: { word: 'Sending' },
  finishing: { word: 'Finishing' },
  asking: { word: 'Name taken', tone: 'notice' },
  paused: { word: 'Paused' },
  waiting: { word: 'Waiting' },
  checking: { word: 'Waiting' },
  done: { word: 'Uploaded', tone: 'accent' },
  skipped: { word: 'Skipped' },
  cancelled: { word: 'Cancelled' },
};
