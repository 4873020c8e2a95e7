import type { ReactNode } from 'react';
import { Tray, TrayList, type TrayPart } from '@/components/ui/layout/tray';
import { useUploads, useUploadStore } from './uploads-provider';

/** The tray that shows uploads and running jobs. */
export function UploadTray({ jobs }: { jobs?: TrayPart }): ReactNode {
  const { uploader } = useUploadStore();
  const uploads = useUploads();
  if (uploader && uploads && uploads.state.rows.length > 0)
    return <uploader.UploadQueueTray {...uploads} jobs={jobs} />;
  return (
    jobs && (
      <Tray label="Running jobs" summary={jobs.summary}>
        <TrayList>{jobs.content}</TrayList>
      </Tray>
    )
  );
}
