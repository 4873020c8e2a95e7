import { type ReactNode, useState } from 'react';
import { type SelectionDialogProps, withoutDeleted } from '@/components/context/folder-selection';
import { whyPermanent } from '@/components/context/labels';
import { useOpenBucket } from '@/components/context/open-bucket';
import { CheckField, TextField } from '@/components/ui/form/fields';
import { optionsOf } from '@/components/ui/form/options-of';
import { SelectField } from '@/components/ui/form/select-field';
import { TimeField } from '@/components/ui/form/time-field';
import { purgeLabels } from './labels';
import { PlanDialog } from './plan-dialog';

export function DeleteDialog({ selection, onClose }: SelectionDialogProps): ReactNode {
  const permanent = whyPermanent(useOpenBucket().details);
  return (
    <PlanDialog
      selection={withoutDeleted(selection)}
      verb="Delete"
      description={`${permanent ?? 'Each object gets a delete marker, so this can be undone.'} A file that is uploaded after the plan is made is not deleted.`}
      request={(scope) => ({ ...scope, kind: 'delete' })}
      onClose={onClose}
    />
  );
}

export function UndeleteDialog(props: SelectionDialogProps): ReactNode {
  const [since, setSince] = useState<string>();
  return (
    <PlanDialog
      {...props}
      verb="Undelete"
      description="This brings deleted files back by removing their delete markers. It does not revert edits. Rewind will then no longer show that the files were deleted."
      request={(scope) => ({ ...scope, kind: 'undelete', since })}
    >
      <TimeField label="Only files deleted since (optional)" value={since} onChange={setSince} />
    </PlanDialog>
  );
}

type PurgeTarget = keyof typeof purgeLabels;

export function PurgeDialog(props: SelectionDialogProps): ReactNode {
  const { whyNotAllowed } = useOpenBucket();
  const { prefix, rows, except } = props.selection;
  const [what, setWhat] = useState<PurgeTarget>('noncurrent');
  const [keep, setKeep] = useState('0');
  const [olderThan, setOlderThan] = useState<string>();
  const [spareDeleted, setSpareDeleted] = useState(true);
  const [spareShared, setSpareShared] = useState(true);
  const [bypass, setBypass] = useState(false);
  const [deleteBucket, setDeleteBucket] = useState(false);
  const byAge = what === 'noncurrent' || what === 'uploads';
  const affectsLocks = what === 'noncurrent' || what === 'all';
  const mayDeleteBucket = what === 'all' && prefix === '' && rows === 'everything' && !except;
  return (
    <PlanDialog
      {...props}
      verb="Purge from"
      description="A purge deletes versions permanently, and cannot be undone."
      request={(scope) => ({
        ...scope,
        kind: 'purge',
        what,
        keep: what === 'noncurrent' ? Number(keep) : undefined,
        olderThan: byAge ? olderThan : undefined,
        spareDeleted: what === 'noncurrent' ? spareDeleted : undefined,
        breakShares: affectsLocks && !spareShared,
        bypassGovernance: affectsLocks && bypass,
        deleteBucket: mayDeleteBucket && deleteBucket,
      })}
    >
      <SelectField label="What to purge" options={optionsOf(purgeLabels)} value={what} onChange={setWhat} />
      {what === 'noncurrent' && (
        <TextField
          label="Old versions to keep of each object"
          hint="The newest old versions are kept. The current version always stays."
          type="number"
          min={0}
          required
          value={keep}
          onChange={setKeep}
        />
      )}
      {byAge && (
        <TimeField
          label={`Only ${what === 'uploads' ? 'uploads started' : 'versions replaced'} before (optional)`}
          value={olderThan}
          onChange={setOlderThan}
        />
      )}
      {what === 'noncurrent' && (
        <CheckField
          label="Keep the last version of deleted files"
          hint="A deleted file has only old versions. Without its last one, it can never be brought back."
          checked={spareDeleted}
          onChange={setSpareDeleted}
        />
      )}
      {affectsLocks && !(mayDeleteBucket && deleteBucket) && (
        <CheckField
          label="Keep versions that active shares need"
          hint="A share of one version, or of a folder as it was, stops working when its versions are purged."
          checked={spareShared}
          onChange={setSpareShared}
        />
      )}
      {affectsLocks && (
        <CheckField
          label="Bypass governance retention"
          hint="Compliance retention and legal holds still apply."
          blockedBy={whyNotAllowed('governance:bypass', prefix)}
          checked={bypass}
          onChange={setBypass}
        />
      )}
      {mayDeleteBucket && (
        <CheckField
          label="Then delete the bucket itself"
          blockedBy={whyNotAllowed('bucket:manage', '')}
          checked={deleteBucket}
          onChange={setDeleteBucket}
        />
      )}
    </PlanDialog>
  );
}
