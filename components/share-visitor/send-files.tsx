import { FolderUp, Upload } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { Button } from '@/components/ui/button';
import { toastError } from '@/components/ui/error-view';
import { sizeText } from '@/components/ui/size';
import { DropAnywhere } from '@/components/uploads/drop-anywhere';
import { UploadTray } from '@/components/uploads/upload-tray';
import { UploadsProvider, useUploadStore } from '@/components/uploads/uploads-provider';
import { withReadingProgress } from '@/components/uploads/with-reading-progress';
import { filesOfInput, type PickedFile, pickFolder } from '@/lib/client/upload/picked-files';
import { count } from '@/lib/model/count';
import type { UploadLimits } from '@/lib/model/schemas/share';

interface SendFilesProps {
  token: string;
  limits: UploadLimits;
}

function DropZone({
  token,
  limits: { maxFiles, maxFileBytes, maxTotalBytes, types },
}: SendFilesProps): ReactNode {
  const store = useUploadStore();
  const input = useRef<HTMLInputElement>(null);
  const send = (files: PickedFile[]): void =>
    void store
      .add({ request: token, bucket: { connection: '', bucket: token }, prefix: '' }, files)
      .catch(toastError);
  const bounds = [
    maxFiles && count(maxFiles, 'file'),
    maxFileBytes && `${sizeText(maxFileBytes)} each`,
    maxTotalBytes && `${sizeText(maxTotalBytes)} in all`,
  ].filter(Boolean);
  return (
    <div className="m-4 flex min-h-0 flex-1 flex-col items-center justify-center gap-4 rounded-md border border-dashed border-stroke-strong p-6 text-center">
      <h1 className="text-lg font-semibold tracking-tight">Send files</h1>
      <p className="max-w-sm text-secondary">
        Drop them here, or choose them. Nobody else with this link can see them. If the connection breaks,
        they carry on where they stopped.
      </p>
      <div className="flex flex-wrap justify-center gap-2">
        <Button tone="primary" icon={Upload} className="h-11! px-5!" onClick={() => input.current?.click()}>
          Choose files
        </Button>
        <Button
          icon={FolderUp}
          className="h-11! px-5! max-sm:hidden"
          onClick={() => void pickFolder(withReadingProgress).then(send, toastError)}
        >
          Choose a folder
        </Button>
      </div>
      <p className="text-xs wrap-anywhere text-muted">
        {bounds.length > 0 && `At most ${bounds.join(', ')}. `}
        {types && `Only ${types.join(', ')}.`}
      </p>
      <input
        ref={input}
        type="file"
        multiple
        hidden
        accept={types?.join()}
        onChange={({ target }) => {
          send(filesOfInput(target));
          target.value = '';
        }}
      />
      <DropAnywhere place="this request" onFiles={send} />
    </div>
  );
}

export function SendFiles(props: SendFilesProps): ReactNode {
  return (
    <UploadsProvider sender={props.token}>
      <DropZone {...props} />
      <UploadTray />
    </UploadsProvider>
  );
}
