import clsx from 'clsx';
import { ChevronDown, FolderUp, SlidersHorizontal, Upload } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { keyLabel } from '@/components/context/key-label';
import { useOpenBucket } from '@/components/context/open-bucket';
import { Button } from '@/components/ui/button';
import { toastError } from '@/components/ui/error-view';
import { onDemand } from '@/components/ui/on-demand';
import { Menu, MenuItem } from '@/components/ui/overlay/menu';
import { filesOfInput, type PickedFile, pickFolder } from '@/lib/client/upload/picked-files';
import type { UploadSettings } from '@/lib/client/upload/upload';
import { DropAnywhere } from './drop-anywhere';
import { useUploadStore } from './uploads-provider';
import { withReadingProgress } from './with-reading-progress';

const OptionsDialog = onDemand(async () => (await import('./options-dialog')).OptionsDialog, null);

const inputId = 'upload-input';
export const pickFiles = (): void => document.getElementById(inputId)?.click();

/** The open folder's Upload button, its file input and its drop target. */
export function UploadControls(): ReactNode {
  const { bucket, details, view, whyNotAllowed } = useOpenBucket();
  const store = useUploadStore();
  // Files that are dropped while the dialog is open wait there for its options.
  const [filesForOptions, setFilesForOptions] = useState<PickedFile[]>();
  const cannotWrite = whyNotAllowed('object:write', view.prefix);
  const place = view.prefix ? keyLabel(view.prefix) : bucket.bucket;
  const upload = (files: PickedFile[], settings?: UploadSettings): void =>
    void store.add({ bucket, details, prefix: view.prefix }, files, settings).catch(toastError);
  const more = (
    <Button
      tone="primary"
      icon={ChevronDown}
      label="More ways to upload"
      className={clsx('aspect-auto! w-7 rounded-l-none', cannotWrite && 'opacity-50')}
    />
  );
  return (
    <div className="flex gap-px">
      <Button
        tone="primary"
        icon={Upload}
        blockedBy={cannotWrite}
        className="rounded-r-none @max-2xl:px-2"
        onClick={pickFiles}
      >
        <span className="@max-2xl:sr-only">Upload</span>
      </Button>
      <Menu trigger={more}>
        <MenuItem
          icon={FolderUp}
          blockedBy={cannotWrite}
          onSelect={() => void pickFolder(withReadingProgress).then(upload, toastError)}
        >
          Upload a folder
        </MenuItem>
        <MenuItem icon={SlidersHorizontal} blockedBy={cannotWrite} onSelect={() => setFilesForOptions([])}>
          Upload with options
        </MenuItem>
      </Menu>
      <input
        id={inputId}
        type="file"
        multiple
        hidden
        onChange={({ target }) => {
          upload(filesOfInput(target));
          // Otherwise choosing the same file again would fire no change event.
          target.value = '';
        }}
      />
      <DropAnywhere
        place={place}
        blockedBy={cannotWrite}
        onFiles={filesForOptions ? setFilesForOptions : upload}
      />
      {filesForOptions && (
        <OptionsDialog
          place={place}
          files={filesForOptions}
          onFiles={setFilesForOptions}
          onUpload={(settings) => upload(filesForOptions, settings)}
          onClose={() => setFilesForOptions(undefined)}
        />
      )}
    </div>
  );
}

/** For an empty folder, on a page that has `UploadControls`. */
export function ChooseFilesButton(): ReactNode {
  const { view, whyNotAllowed } = useOpenBucket();
  return (
    <Button blockedBy={whyNotAllowed('object:write', view.prefix)} onClick={pickFiles}>
      Choose files
    </Button>
  );
}
