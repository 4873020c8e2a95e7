import type { BadgeTone } from '@/components/ui/badge';
import type { UploadState } from '@/lib/client/upload/upload';

export const uploadStateLabels: Record<UploadState, { label: string; tone?: BadgeTone }> = {
  failed: { label: 'Failed', tone: 'danger' },
  interrupted: { label: 'Interrupted', tone: 'notice' },
  unsent: { label: 'Not sent', tone: 'notice' },
  sending: { label: 'Sending' },
  finishing: { label: 'Finishing' },
  asking: { label: 'Name taken', tone: 'notice' },
  paused: { label: 'Paused' },
  waiting: { label: 'Waiting' },
  checking: { label: 'Waiting' },
  done: { label: 'Uploaded', tone: 'accent' },
  skipped: { label: 'Skipped' },
  cancelled: { label: 'Cancelled' },
};
