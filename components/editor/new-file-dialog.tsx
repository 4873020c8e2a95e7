import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useOpenBucket } from '@/components/context/open-bucket';
import { TextField } from '@/components/ui/form/fields';
import { FormDialog } from '@/components/ui/overlay/dialog';
import { findObject } from '@/lib/client/find-object';
import { whyBadKey } from '@/lib/model/keys';

export function NewFileDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { bucket, view, go } = useOpenBucket();
  const [name, setName] = useState('');
  const key = view.prefix + name;
  const problem =
    name && (name.endsWith('/') ? 'A name that ends in a slash is a folder’s.' : whyBadKey(key));
  const open = useMutation({
    mutationFn: async () => {
      if (await findObject(bucket, { key })) throw new Error('A file with this name already exists.');
      go({ key, tab: 'edit', version: undefined });
    },
  });
  return (
    <FormDialog
      title="New text file"
      description="It is created when you first save it."
      mutation={open}
      action="Open the editor"
      blockedBy={name ? problem : 'Give the file a name.'}
      onClose={onClose}
    >
      <TextField
        label="Name"
        placeholder="notes.txt"
        problem={problem || undefined}
        value={name}
        onChange={setName}
      />
    </FormDialog>
  );
}
