import { Upload } from 'lucide-react';
import type { ReactNode } from 'react';
import { useOpenBucket } from '@/components/bucket/open-bucket';
import { Button } from '@/components/ui/button';
import { keyLabel } from '@/lib/client/key-label';
import type { PickedFile } from '@/lib/client/upload/dropped-files';
import { DropAnywhere } from './drop-anywhere';
import { useUploadQueue } from './uploads-provider';

const inputId = 'upload-input';
const pick = (): void => document.getElementById(inputId)?.click();

/** The open folder's Upload button, its file input and its drop target. */
export function UploadControls(): ReactNode {
  const { bucket, details, view, cannot } = useOpenBucket();
  const queue = useUploadQueue();
  const cannotWrite = cannot('object:write', view.prefix);
  const upload = (files: PickedFile[]): void => queue.add({ bucket, details }, view.prefix, files);
  return (
    <>
      <Button tone="primary" icon={Upload} blockedBy={cannotWrite} className="@max-lg:px-2" onClick={pick}>
        <span className="@max-lg:sr-only">Upload</span>
      </Button>
      <input
        id={inputId}
        type="file"
        multiple
        hidden
        onChange={({ target }) => {
          upload(Array.from(target.files ?? [], (file) => ({ file, path: file.name })));
          // Or choosing the same file again would not count as a change.
          target.value = '';
        }}
      />
      <DropAnywhere
        place={view.prefix ? keyLabel(view.prefix) : bucket.bucket}
        blockedBy={cannotWrite}
        onFiles={upload}
      />
    </>
  );
}

/** For an empty folder, on a page that has `UploadControls`. */
export function ChooseFilesButton(): ReactNode {
  const { view, cannot } = useOpenBucket();
  return (
    <Button blockedBy={cannot('object:write', view.prefix)} onClick={pick}>
      Choose files
    </Button>
  );
}
