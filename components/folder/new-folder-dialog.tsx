import { type ReactNode, useState } from 'react';
import { keyLabel } from '@/components/context/key-label';
import { useOpenBucket } from '@/components/context/open-bucket';
import { useObjectChange } from '@/components/context/use-object-change';
import { TextField } from '@/components/ui/form/fields';
import { FormDialog } from '@/components/ui/overlay/dialog';
import { api } from '@/lib/client/api';
import { whyBadKey } from '@/lib/model/keys';

export function NewFolderDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { bucket, view } = useOpenBucket();
  const [name, setName] = useState('');
  const key = view.prefix + (name.endsWith('/') ? name : `${name}/`);
  const create = useObjectChange(async () => {
    await api('PUT /connections/{connection}/buckets/{bucket}/content', {
      params: bucket,
      query: { key },
      body: new Blob(),
      condition: { expect: 'absent' },
    });
    return { done: `Made the folder ${keyLabel(key)}` };
  }, 'form');
  const problem = whyBadKey(key);
  return (
    <FormDialog
      title="New folder"
      mutation={create}
      action="Create folder"
      blockedBy={name ? problem : 'Give the folder a name.'}
      onClose={onClose}
    >
      <TextField
        label="Name"
        hint="A slash makes a folder inside a folder."
        problem={problem}
        value={name}
        onChange={setName}
      />
    </FormDialog>
  );
}
