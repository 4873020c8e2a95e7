import { type ReactNode, useState } from 'react';
import { useOpenBucket } from '@/components/bucket/open-bucket';
import { useChange } from '@/components/bucket/use-change';
import { FormDialog } from '@/components/ui/dialog';
import { TextField } from '@/components/ui/fields';
import { api } from '@/lib/client/api';
import { keyLabel } from '@/lib/client/key-label';
import { whyBadKey } from '@/lib/model/keys';

export function NewFolderDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { bucket, view } = useOpenBucket();
  const [name, setName] = useState('');
  const key = view.prefix + (name.endsWith('/') ? name : `${name}/`);
  const create = useChange(async () => {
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
