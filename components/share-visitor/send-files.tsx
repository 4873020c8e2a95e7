import { FolderUp, Upload } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { Button } from '@/components/ui/button';
import { toastError } from '@/components/ui/error-view';
import { TextField } from '@/components/ui/form/fields';
import { DropAnywhere } from '@/components/uploads/drop-anywhere';
import { UploadTray } from '@/components/uploads/upload-tray';
import { UploadsProvider, useUploadStore } from '@/components/uploads/uploads-provider';
import { withReadingProgress } from '@/components/uploads/with-reading-progress';
import { filesOfInput, type PickedFile, pickFolder } from '@/lib/client/upload/picked-files';
import { count } from '@/lib/model/count';
import type { UploadLimits } from '@/lib/model/schemas/share';
import { exactSizeText } from '@/lib/model/size-input';

interface SendFilesProps {
  token: string;
  limits: UploadLimits;
}

function DropZone({
  token,
  limits: { maxFiles, maxFileBytes, maxTotalBytes, types, askName },
}: SendFilesProps): ReactNode {
  const store = useUploadStore();
  const input = useRef<HTMLInputElement>(null);
  const [name, setName] = useState('');
  const sender = name.trim() || undefined;
  const blockedBy = askName && !sender ? 'Enter your name first.' : undefined;
  const send = (files: PickedFile[]): void => {
    if (blockedBy)
      return toastError(new Error('Nothing was sent. Enter your name first, and then drop the files again.'));
    const to = { request: token, sender, bucket: { connection: '', bucket: token }, prefix: '' };
    store.add(to, files).catch(toastError);
  };
  const bounds = [
    maxFiles && count(maxFiles, 'file'),
    maxFileBytes && `${exactSizeText(maxFileBytes)} each`,
    maxTotalBytes && `${exactSizeText(maxTotalBytes)} in all`,
  ].filter(Boolean);
  return (
    <div className="m-4 flex min-h-0 flex-1 flex-col items-center justify-center gap-4 rounded-md border border-dashed border-stroke-strong p-6 text-center">
      <h1 className="text-lg font-semibold tracking-tight">Send files</h1>
      <p className="max-w-sm text-secondary">
        Drop them here, or choose them. Nobody else with this link can see them. If the connection breaks,
        they continue where they stopped.
      </p>
      {askName && (
        <div className="w-full max-w-xs text-left">
          <TextField
            label="Your name"
            hint="It is saved with each file that you send."
            autoComplete="name"
            autoCapitalize="words"
            maxLength={100}
            value={name}
            onChange={setName}
          />
        </div>
      )}
      <div className="flex flex-wrap justify-center gap-2">
        <Button
          tone="primary"
          icon={Upload}
          blockedBy={blockedBy}
          className="h-11! px-5!"
          onClick={() => input.current?.click()}
        >
          Choose files
        </Button>
        <Button
          icon={FolderUp}
          blockedBy={blockedBy}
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
