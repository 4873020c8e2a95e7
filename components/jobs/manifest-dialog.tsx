import { useQuery } from '@tanstack/react-query';
import { FileDown } from 'lucide-react';
import type { ReactNode } from 'react';
import { startDownload } from '@/components/downloads/start-download';
import { Button } from '@/components/ui/button';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { Dialog } from '@/components/ui/overlay/dialog';
import { api, apiUrl } from '@/lib/client/api';
import { count } from '@/lib/model/count';

export function ManifestDialog({ id, onClose }: { id: string; onClose: () => void }): ReactNode {
  const params = { id };
  const summary = useQuery({
    queryKey: ['manifest summary', id],
    queryFn: ({ signal }) => api('GET /jobs/{id}/manifest-summary', { params, signal }),
    gcTime: 0,
  });
  const download = (oversized?: 'true'): void =>
    startDownload(apiUrl('GET /jobs/{id}/manifest', { params, query: { oversized } }));
  return (
    <Dialog
      title="Manifest for S3 Batch Operations"
      description="The manifest lists the exact versions to copy. Create the Batch Operations job in the region of the destination bucket."
      onClose={onClose}
    >
      <Loaded query={summary}>
        {({ listed, oversized }) => (
          <>
            <p className="text-[13px]">The manifest lists {count(listed, 'object')}.</p>
            {oversized > 0 && (
              <Notice tone="notice">
                It leaves out {count(oversized, 'object')} over 5 GB, which Batch Operations cannot copy. Use
                a Strata job for objects of that size.
              </Notice>
            )}
            <div className="flex flex-wrap justify-end gap-2">
              {oversized > 0 && (
                <Button icon={FileDown} onClick={() => download('true')}>
                  Objects over 5 GB
                </Button>
              )}
              <Button
                tone="primary"
                icon={FileDown}
                blockedBy={listed === 0 ? 'The manifest would be empty.' : undefined}
                onClick={() => download()}
              >
                Download manifest
              </Button>
            </div>
          </>
        )}
      </Loaded>
    </Dialog>
  );
}
