import { type ReactNode, useState } from 'react';
import type { SelectionDialogProps } from '@/components/context/folder-selection';
import { useOpenBucket } from '@/components/context/open-bucket';
import { ReasonField } from '@/components/protection/reason-field';
import { useRetentionDraft } from '@/components/protection/use-retention-draft';
import { CheckField, ChoiceField } from '@/components/ui/form/fields';
import { PlanDialog } from './plan-dialog';

const allVersionsField = {
  label: 'Include old versions',
  hint: 'This includes the versions of deleted files. Otherwise only the current version of each file is changed.',
};

export function RetentionDialog(props: SelectionDialogProps): ReactNode {
  const { whyNotAllowed } = useOpenBucket();
  const { wanted, problem, fields } = useRetentionDraft();
  const [allVersions, setAllVersions] = useState(false);
  const [bypassGovernance, setBypass] = useState(false);
  return (
    <PlanDialog
      {...props}
      verb="Set retention on"
      description="A version that already has a longer retention keeps it."
      blockedBy={problem}
      request={(scope) => ({ ...scope, kind: 'retention', ...wanted, allVersions, bypassGovernance })}
    >
      {fields}
      <CheckField {...allVersionsField} checked={allVersions} onChange={setAllVersions} />
      <CheckField
        label="Bypass governance retention"
        hint="Shortens governance retention that runs past this date."
        blockedBy={whyNotAllowed('governance:bypass', props.selection.prefix)}
        checked={bypassGovernance}
        onChange={setBypass}
      />
    </PlanDialog>
  );
}

const holdChoices = [
  { value: 'place', label: 'Place' },
  { value: 'lift', label: 'Lift' },
] as const;

export function HoldDialog(props: SelectionDialogProps): ReactNode {
  const [choice, setChoice] = useState<'place' | 'lift'>('place');
  const [reason, setReason] = useState('');
  const [allVersions, setAllVersions] = useState(false);
  const on = choice === 'place';
  return (
    <PlanDialog
      {...props}
      verb={on ? 'Place legal hold on' : 'Lift legal hold from'}
      description="Nobody can delete a version while it is under legal hold. Undo reverses only the changes that this job makes."
      request={(scope) => ({ ...scope, kind: 'legal-hold', on, reason: reason || undefined, allVersions })}
    >
      <ChoiceField label="Hold" options={holdChoices} value={choice} onChange={setChoice} />
      <ReasonField value={reason} required={on} onChange={setReason} />
      <CheckField {...allVersionsField} checked={allVersions} onChange={setAllVersions} />
    </PlanDialog>
  );
}
