'use client';

import { useMutation, useQueryClient } from '@tanstack/react-query';
import { Download, ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { AdminsOnly } from '@/components/context/admins-only';
import { Button } from '@/components/ui/button';
import { toastError } from '@/components/ui/error-view';
import { CopyField } from '@/components/ui/form/copy-field';
import { PageHeader } from '@/components/ui/layout/page-header';
import { Notice } from '@/components/ui/notice';
import { Dialog } from '@/components/ui/overlay/dialog';
import { useSearchState } from '@/components/ui/search-state';
import { api, apiUrl } from '@/lib/client/api';
import type { AuditVerdict } from '@/lib/model/schemas/audit';
import { filtersIn, LogView } from './log-view';

const formats = [
  { format: 'csv', label: 'CSV' },
  { format: 'jsonl', label: 'JSON Lines' },
] as const;

function VerificationDialog({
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
          ? `No entry up to number ${last} has been changed or removed. Keep this hash outside Strata. If a later export does not contain it, the log was replaced by an older copy.`
          : `The entries up to number ${last} are intact. Later entries cannot be trusted, so compare them with an export or a backup.`
      }
      onClose={onClose}
    >
      {fault && <Notice tone="danger">{fault}</Notice>}
      <CopyField label={`Hash of entry ${last}`} value={hash} autoFocus />
    </Dialog>
  );
}

function Header(): ReactNode {
  const queryClient = useQueryClient();
  const [search] = useSearchState();
  const filters = filtersIn(search);
  const verify = useMutation({
    mutationFn: () => api('POST /audit/verify', {}),
    onSuccess: () => void queryClient.invalidateQueries({ queryKey: ['audit'] }),
    onError: toastError,
  });
  const actions = (
    <>
      {formats.map(({ format, label }) => (
        <Button
          key={format}
          icon={Download}
          label={`Export as ${label}`}
          className="@max-md:px-2 @max-md:[&>svg]:hidden"
          download={apiUrl('GET /audit/export', { query: { ...filters, format } })}
        >
          {label}
        </Button>
      ))}
      <Button tone="primary" icon={ShieldCheck} pending={verify.isPending} onClick={() => verify.mutate()}>
        Verify
      </Button>
    </>
  );
  return (
    <>
      <PageHeader actions={actions}>
        <h1>Audit</h1>
      </PageHeader>
      {verify.data && <VerificationDialog verdict={verify.data} onClose={verify.reset} />}
    </>
  );
}

export function AuditPage(): ReactNode {
  return (
    <AdminsOnly title="Audit">
      <LogView header={<Header />} />
    </AdminsOnly>
  );
}
