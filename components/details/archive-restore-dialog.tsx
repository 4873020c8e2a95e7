import { type ReactNode, useState } from 'react';
import { keyLabel } from '@/components/context/key-label';
import { useOpenBucket } from '@/components/context/open-bucket';
import { useObjectChange } from '@/components/context/use-object-change';
import { ChoiceField, TextField } from '@/components/ui/form/fields';
import { FormDialog } from '@/components/ui/overlay/dialog';
import { api } from '@/lib/client/api';
import type { ArchiveRestoreRequest, ObjectRef } from '@/lib/model/schemas/object';

const tiers = (['Bulk', 'Standard', 'Expedited'] as const).map((value) => ({ value, label: value }));
const tierHints = {
  Bulk: 'The cheapest. On AWS it takes 5 to 12 hours, or 48 from Deep Archive.',
  Standard: 'On AWS it takes 3 to 5 hours, or 12 from Deep Archive.',
  Expedited: 'The most expensive. On AWS it takes minutes, and Deep Archive does not offer it.',
};

export function ArchiveRestoreDialog({
  version,
  isTiered,
  onClose,
}: {
  version: ObjectRef;
  /** Intelligent-Tiering moves the object itself back, so there is no number of days. */
  isTiered: boolean;
  onClose: () => void;
}): ReactNode {
  const { bucket } = useOpenBucket();
  const [days, setDays] = useState('7');
  const [tier, setTier] = useState<ArchiveRestoreRequest['tier']>('Standard');
  const restore = useObjectChange(async () => {
    const body = { days: Number(days), tier };
    await api('POST /connections/{connection}/buckets/{bucket}/thaw', {
      params: bucket,
      query: version,
      body,
    });
    return { done: 'Asked storage to restore it from the archive' };
  }, 'form');
  return (
    <FormDialog
      title={`Restore ${keyLabel(version.key)} from the archive`}
      description={
        isTiered
          ? 'Storage moves the object back to its frequent access tier, and may charge for it.'
          : 'Storage makes a readable copy for a time, and may charge for it. The version stays archived.'
      }
      action="Restore from archive"
      mutation={restore}
      onClose={onClose}
    >
      {!isTiered && (
        <TextField
          label="Days to keep it readable"
          type="number"
          required
          min={1}
          max={30_000}
          value={days}
          onChange={setDays}
        />
      )}
      <ChoiceField label="Speed" hint={tierHints[tier]} options={tiers} value={tier} onChange={setTier} />
    </FormDialog>
  );
}
