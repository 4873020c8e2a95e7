import type { ReactNode } from 'react';
import { CopyField } from '@/components/ui/form/copy-field';
import { Notice } from '@/components/ui/notice';
import { Dialog } from '@/components/ui/overlay/dialog';
import type { AuditVerdict } from '@/lib/model/schemas/audit';

export function VerdictDialog({
  verdict: { intact, entries, hash, fault },
  onClose,
}: {
  verdict: AuditVerdict;
  onClose: () => void;
}): ReactNode {
  const last = entries.toLocaleString('en');
  return (
    <Dialog
      title={intact ? 'The log is intact' : 'The log has been altered'}
      description={
        intact
          ? `Every entry through number ${last} follows from the one before it. Keep this hash somewhere else: a later export that lacks it shows that the log was rolled back.`
          : `The chain holds through entry ${last}. What follows cannot be trusted: compare it with an export or a backup.`
      }
      onClose={onClose}
    >
      {fault && <Notice tone="danger">{fault}</Notice>}
      <CopyField label={`Hash of entry ${last}`} value={hash} autoFocus />
    </Dialog>
  );
}
