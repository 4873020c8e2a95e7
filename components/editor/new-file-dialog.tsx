import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { NameField, useFolderExists } from '@/components/context/name-field';
import { useOpenBucket } from '@/components/context/open-bucket';
import { FormDialog } from '@/components/ui/overlay/dialog';
import { findObject } from '@/lib/client/find-object';
import { whyBadKey } from '@/lib/model/keys';

export function NewFileDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { bucket, view, go } = useOpenBucket();
  const [typed, setTyped] = useState({ base: view.prefix, name: '' });
  const { base, name } = typed;
  const key = base + name;
  const meetsFolder = useFolderExists(`${key}/`) && name !== '';
  const problem = name && (name.endsWith('/') ? 'A file’s name cannot end in a slash.' : whyBadKey(key));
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
      blockedBy={name ? problem : 'Enter a name for the file.'}
      onClose={onClose}
    >
      <NameField
        label="Name"
        placeholder="notes.txt"
        problem={problem || undefined}
        otherSlip={
          meetsFolder
            ? { warning: 'A folder with this name already exists. The file would be placed next to it.' }
            : undefined
        }
        value={typed}
        onChange={setTyped}
      />
    </FormDialog>
  );
}
