import { type ReactNode, useState } from 'react';
import { useAccessChange } from '@/components/grants/use-access-change';
import { TextField } from '@/components/ui/form/fields';
import { Notice } from '@/components/ui/notice';
import { FormDialog } from '@/components/ui/overlay/dialog';
import { api } from '@/lib/client/api';
import type { Group } from '@/lib/model/schemas/team';

interface GroupDialogProps {
  /** Undefined when a new one is being created. */
  group?: Group;
  onCreated?: (id: string) => void;
  onClose: () => void;
}

export function GroupDialog({ group, onCreated, onClose }: GroupDialogProps): ReactNode {
  const [name, setName] = useState(group?.name ?? '');
  const [claim, setClaim] = useState(group?.claimValue ?? '');
  const body = { name, claimValue: claim || null };
  const save = useAccessChange(async () => {
    if (group) await api('PATCH /groups/{id}', { params: { id: group.id }, body });
    else {
      const { id } = await api('POST /groups', { body });
      onCreated?.(id);
    }
  });
  return (
    <FormDialog
      title={group ? `Edit ${group.name}` : 'Create a group'}
      mutation={save}
      action={group ? 'Save' : 'Create group'}
      onClose={onClose}
    >
      <TextField label="Name" required value={name} onChange={setName} />
      <TextField
        label="Claim value"
        hint="Optional. Users of single sign-on become members if the identity provider lists this value among their groups."
        value={claim}
        onChange={setClaim}
      />
      {group?.claimValue && claim !== group.claimValue && (
        <Notice tone="notice">
          Members who joined through the old value are removed from the group immediately.
        </Notice>
      )}
    </FormDialog>
  );
}
