import { type ReactNode, useState } from 'react';
import { atOnce } from '@/components/ui/at-once';
import { FormDialog } from '@/components/ui/dialog';
import { TextField } from '@/components/ui/fields';
import { keyLabel } from '@/lib/client/key-label';
import type { Upload } from '@/lib/client/upload/upload';
import { whyBadCustomerKey } from '@/lib/model/objects/customer-key';

interface ResumeKeyDialogProps {
  upload: Upload;
  onResume: (customerKey: string) => void;
  onClose: () => void;
}

export function ResumeKeyDialog({ upload, onResume, onClose }: ResumeKeyDialogProps): ReactNode {
  const [key, setKey] = useState('');
  const bad = whyBadCustomerKey(key);
  return (
    <FormDialog
      title={`Resume ${keyLabel(upload.key)}`}
      description="It was begun with a customer key, which is never stored. Give the same key again."
      action="Resume"
      blockedBy={bad}
      mutation={atOnce(() => onResume(key))}
      onClose={onClose}
    >
      <TextField
        label="Customer key"
        className="font-mono"
        problem={key ? bad : undefined}
        value={key}
        onChange={setKey}
      />
    </FormDialog>
  );
}
