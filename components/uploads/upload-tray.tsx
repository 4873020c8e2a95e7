import type { ReactNode } from 'react';
import { Tray, TrayList, type TrayPart } from '@/components/ui/layout/tray';
import { useUploads, useUploadStore } from './uploads-provider';

/** The one tray: for uploads, and beside them for running jobs. */
export function UploadTray({ jobs }: { jobs?: TrayPart }): ReactNode {
  const { engine } = useUploadStore();
  const uploads = useUploads();
  if (engine && uploads && uploads.state.rows.length > 0) return <engine.OpenTray {...uploads} jobs={jobs} />;
  return (
    jobs && (
      <Tray label="Running jobs" summary={jobs.summary}>
        <TrayList>{jobs.content}</TrayList>
      </Tray>
    )
  );
}
