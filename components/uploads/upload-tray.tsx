import type { ReactNode } from 'react';
import { useUploadStore, useUploads } from './uploads-provider';

export function UploadTray(): ReactNode {
  const { engine } = useUploadStore();
  const uploads = useUploads();
  return engine && uploads && uploads.state.rows.length > 0 && <engine.OpenTray {...uploads} />;
}
