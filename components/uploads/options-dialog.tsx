import { type ReactNode, useState } from 'react';
import { whyNoLock } from '@/components/context/labels';
import { useOpenBucket } from '@/components/context/open-bucket';
import { Button } from '@/components/ui/button';
import { toastError } from '@/components/ui/error-view';
import { Form } from '@/components/ui/form/form';
import { localSubmit } from '@/components/ui/form/local-submit';
import { useSchemaForm } from '@/components/ui/form/use-schema-form';
import { Confirm } from '@/components/ui/overlay/confirm';
import { Dialog } from '@/components/ui/overlay/dialog';
import { exactTime } from '@/components/ui/time';
import { useNow } from '@/components/ui/use-now';
import { type PickedFile, pickFiles, pickFolder } from '@/lib/client/upload/picked-files';
import type { UploadSettings } from '@/lib/client/upload/upload';
import { count } from '@/lib/model/count';
import { uploadOptionsSchema } from '@/lib/model/schemas/upload';
import { spanInWords } from '@/lib/model/time-span';
import { OptionFields } from './option-fields';
import { emptyDraft, optionFieldOf, problemsOf, settingsOf } from './options-draft';
import { withReadingProgress } from './with-reading-progress';

interface OptionsDialogProps {
  place: string;
  files: PickedFile[];
  onFiles: (files: PickedFile[]) => void;
  onUpload: (settings: UploadSettings) => void;
  onClose: () => void;
}

export function OptionsDialog({ place, files, onFiles, onUpload, onClose }: OptionsDialogProps): ReactNode {
  const { bucket, details, view, whyNotAllowed } = useOpenBucket();
  const now = useNow();
  const form = useSchemaForm({
    values: emptyDraft,
    schema: uploadOptionsSchema,
    toRequest: (values) => settingsOf(values).options ?? {},
    fieldOf: optionFieldOf,
    check: (values) => problemsOf(values, now),
  });
  const draft = form.values;
  const [confirming, setConfirming] = useState(false);

  const choose = (picking: Promise<PickedFile[]>): void =>
    void picking.then((picked) => picked.length > 0 && onFiles(picked), toastError);
  const upload = localSubmit(() => {
    onUpload(settingsOf(draft));
    onClose();
  });
  return (
    <Dialog
      title={`Upload to ${place}`}
      description="These options apply to every file that you choose here."
      onClose={onClose}
    >
      <Form
        action="Upload"
        blockedBy={files.length === 0 ? 'Choose the files first.' : form.problem}
        validation={form}
        mutation={draft.mode === 'COMPLIANCE' ? localSubmit(() => setConfirming(true)) : upload}
        onCancel={onClose}
      >
        <div className="flex flex-wrap items-center gap-2">
          <Button onClick={() => choose(pickFiles({ multiple: true }))}>Choose files</Button>
          <Button onClick={() => choose(pickFolder(withReadingProgress))}>Choose a folder</Button>
          <p role="status" className="text-[13px] text-muted">
            {files.length > 0 ? `${count(files.length, 'file')} chosen` : 'None chosen'}
          </p>
        </div>
        <OptionFields
          form={form}
          lacks={details.lacks}
          whyNoLockOptions={whyNoLock(details) ?? whyNotAllowed('object:protect', view.prefix)}
        />
      </Form>
      {confirming && (
        <Confirm
          title={`Lock ${count(files.length, 'file')}?`}
          description={`Nobody will be able to delete ${count(files.length, 'new version')} or the bucket until ${exactTime(new Date(draft.until))}, ${spanInWords(new Date(), draft.until)} from now. Compliance retention cannot be shortened or removed.`}
          typed={bucket.bucket}
          action="Upload and lock"
          mutation={upload}
          onClose={() => setConfirming(false)}
        />
      )}
    </Dialog>
  );
}
