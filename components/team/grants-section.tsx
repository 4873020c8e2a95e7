import { useQuery } from '@tanstack/react-query';
import { Plus, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { blankGrant, GrantFields, whyIncomplete } from '@/components/grants/grant-fields';
import { GrantItem } from '@/components/grants/grant-item';
import { grantLabel, grantScopeLabel } from '@/components/grants/labels';
import { useAccessChange } from '@/components/grants/use-access-change';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/layout/facts';
import { Items } from '@/components/ui/layout/items';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { FormDialog } from '@/components/ui/overlay/dialog';
import { api } from '@/lib/client/api';
import { isSameGrant } from '@/lib/model/access';
import type { GrantHolder, HeldGrant, User } from '@/lib/model/schemas/team';
import { grantsQuery } from './queries';

interface GrantsProps {
  holder: GrantHolder;
  name: string;
  /** The groups whose grants the holder has too. */
  through?: User['groups'];
  /** Why grants currently have no effect for this holder. */
  whyIrrelevant?: string;
}

function GrantDialog({ holder, name, onClose }: GrantsProps & { onClose: () => void }): ReactNode {
  const [grant, setGrant] = useState(blankGrant);
  const add = useAccessChange(() => api('POST /grants', { body: { ...holder, ...grant } }));
  const held = useQuery(grantsQuery).data?.some(
    (other) =>
      other.userId === holder.userId && other.groupId === holder.groupId && isSameGrant(other, grant),
  );
  const whyNot =
    whyIncomplete(grant) ??
    (held && !add.isPending && !add.isSuccess ? `${name} already has this grant.` : undefined);
  return (
    <FormDialog
      title={`Give ${name} access`}
      mutation={add}
      action="Give access"
      blockedBy={whyNot}
      onClose={onClose}
    >
      <GrantFields grant={grant} onChange={setGrant} />
      <Notice>{whyNot ?? `${grantLabel(grant)}: ${grantScopeLabel(grant).toLowerCase()}.`}</Notice>
    </FormDialog>
  );
}

function HeldGrantItem({ grant: { id, ...grant }, from }: { grant: HeldGrant; from?: string }): ReactNode {
  const remove = useAccessChange(() => api('DELETE /grants/{id}', { params: { id } }), {
    done: `Removed ${grantLabel(grant)}`,
    undo: () => api('POST /grants', { body: grant }),
    failure: 'toast',
  });
  return (
    <GrantItem grant={grant} note={from && `Through the group ${from}`}>
      <Button
        tone="quiet"
        small
        icon={X}
        label={`Remove ${grantLabel(grant)}`}
        blockedBy={from && `This grant comes from the group ${from}. Remove it there.`}
        pending={remove.isPending}
        onClick={() => remove.mutate()}
      />
    </GrantItem>
  );
}

export function GrantsSection(props: GrantsProps): ReactNode {
  const { holder, through = [], whyIrrelevant } = props;
  const grants = useQuery(grantsQuery);
  const [adding, setAdding] = useState(false);
  return (
    <Section
      title="Access"
      action={
        <Button small icon={Plus} onClick={() => setAdding(true)}>
          Give access
        </Button>
      }
    >
      {whyIrrelevant && <Notice>{whyIrrelevant}</Notice>}
      <Loaded query={grants}>
        {(all) => (
          <Items label="Grants" empty="No access has been given yet.">
            {all.flatMap((grant) => {
              const from = through.find(({ id }) => id === grant.groupId)?.name;
              const own = grant.userId === holder.userId && grant.groupId === holder.groupId;
              return own || from ? [<HeldGrantItem key={grant.id} grant={grant} from={from} />] : [];
            })}
          </Items>
        )}
      </Loaded>
      {adding && <GrantDialog {...props} onClose={() => setAdding(false)} />}
    </Section>
  );
}
