import { Pencil, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useAccessChange } from '@/components/grants/use-access-change';
import { Button } from '@/components/ui/button';
import { SidePanel } from '@/components/ui/layout/side-panel';
import { Confirm } from '@/components/ui/overlay/confirm';
import { api } from '@/lib/client/api';
import { count } from '@/lib/model/count';
import { visibleText } from '@/lib/model/keys';
import type { Group } from '@/lib/model/schemas/team';
import { GrantsSection } from './grants-section';
import { GroupDialog } from './group-dialog';
import { MembersOfGroup } from './memberships';

export function GroupPanel({ group, onClose }: { group: Group; onClose: () => void }): ReactNode {
  const { id, name, members, claimValue } = group;
  const [dialog, setDialog] = useState<'edit' | 'remove'>();
  const closeDialog = (): void => setDialog(undefined);
  const remove = useAccessChange(() => api('DELETE /groups/{id}', { params: { id } }).then(onClose), {
    done: `Removed ${name}`,
  });
  const subtitle = (
    <span className="wrap-anywhere">
      {count(members, 'member')}
      {claimValue && (
        <>
          {' '}
          · claim value <span className="font-mono">{visibleText(claimValue)}</span>
        </>
      )}
    </span>
  );
  return (
    <SidePanel title={<bdi>{name}</bdi>} subtitle={subtitle} onClose={onClose}>
      <div className="flex justify-between gap-2 border-b px-4 pb-3">
        <Button icon={Pencil} onClick={() => setDialog('edit')}>
          Edit
        </Button>
        <Button icon={Trash2} onClick={() => setDialog('remove')}>
          Remove
        </Button>
      </div>
      <GrantsSection holder={{ groupId: id }} name={name} />
      <MembersOfGroup group={group} />
      {dialog === 'edit' && <GroupDialog group={group} onClose={closeDialog} />}
      {dialog === 'remove' && (
        <Confirm
          title={`Remove ${name}?`}
          description={`The group has ${count(members, 'member')}. They immediately lose the access that it gives them. This cannot be undone.`}
          typed={name}
          mutation={remove}
          action="Remove group"
          onClose={closeDialog}
        />
      )}
    </SidePanel>
  );
}
