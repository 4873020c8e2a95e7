import { type ReactNode, useState } from 'react';
import { keyLabel } from '@/components/context/key-label';
import { TextField } from '@/components/ui/form/fields';
import { atOnce } from '@/components/ui/form/local-submit';
import { FormDialog } from '@/components/ui/overlay/dialog';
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
