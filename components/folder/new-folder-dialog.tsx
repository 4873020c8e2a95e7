import { type ReactNode, useState } from 'react';
import { keyLabel } from '@/components/context/key-label';
import { NameField, useFolderExists } from '@/components/context/name-field';
import { intoFolder, useOpenBucket } from '@/components/context/open-bucket';
import { useObjectChange } from '@/components/context/use-object-change';
import { SlipNotice } from '@/components/ui/form/slip-notice';
import { FormDialog } from '@/components/ui/overlay/dialog';
import { api } from '@/lib/client/api';
import { whyBadKey } from '@/lib/model/keys';

export function NewFolderDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { bucket, view, go } = useOpenBucket();
  const [typed, setTyped] = useState({ base: view.prefix, name: '' });
  const { base, name } = typed;
  const key = base + (name.endsWith('/') ? name : `${name}/`);
  const create = useObjectChange(async () => {
    await api('PUT /connections/{connection}/buckets/{bucket}/content', {
      params: bucket,
      query: { key },
      body: new Blob(),
      condition: { expect: 'absent' },
    });
    return { done: `Created the folder ${keyLabel(key)}` };
  }, 'form');
  const exists = useFolderExists(key) && name !== '';
  const problem = whyBadKey(key);
  return (
    <FormDialog
      title="New folder"
      mutation={create}
      action="Create folder"
      blockedBy={name ? problem : 'Enter a name for the folder.'}
      onClose={onClose}
    >
      <NameField
        label="Name"
        hint="Use slashes to create nested folders."
        problem={problem}
        value={typed}
        onChange={setTyped}
      />
      <SlipNotice
        slip={exists ? { warning: `The folder ${keyLabel(key)} already exists.`, likely: key } : undefined}
        labelOf={() => 'Open it'}
        onAccept={(folder) => (go(intoFolder(folder)), onClose())}
      />
    </FormDialog>
  );
}
