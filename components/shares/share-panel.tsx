import { useInfiniteQuery, useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { Ban, PencilLine, QrCode as QrIcon, ScrollText } from 'lucide-react';
import Link from 'next/link';
import { type ReactNode, useState } from 'react';
import { describeEntry } from '@/components/audit/describe-entry';
import { OutcomeBadge } from '@/components/audit/outcome-badge';
import { keyLabel } from '@/components/context/key-label';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { CopyField } from '@/components/ui/form/copy-field';
import { useSchemaForm } from '@/components/ui/form/use-schema-form';
import { Fact, Facts } from '@/components/ui/layout/facts';
import { SidePanel } from '@/components/ui/layout/side-panel';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { Confirm } from '@/components/ui/overlay/confirm';
import { Dialog, FormDialog } from '@/components/ui/overlay/dialog';
import { QrCode } from '@/components/ui/qr-code';
import { sizeText } from '@/components/ui/size';
import { timeColumn } from '@/components/ui/table/columns';
import { type Column, Table } from '@/components/ui/table/table';
import { Time } from '@/components/ui/time';
import { folderPath } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { parentOf } from '@/lib/model/keys';
import type { AuditEntry } from '@/lib/model/schemas/audit';
import { type Share, shareChangeSchema } from '@/lib/model/schemas/share';
import { shareKind, shareStateLabel, shareSubject, shareUse, whyBroken } from './labels';
import { shareLogQuery, shareQuery, sharesKey } from './queries';
import { draftOf, termFieldOf, TermFields, termsOf } from './term-fields';

const logColumns: Column<AuditEntry>[] = [
  timeColumn('When', 'w-18', ({ time }) => time),
  {
    header: 'What',
    className: 'min-w-0 flex-1',
    cell: (entry) => {
      const { sentence, remarks } = describeEntry(entry);
      return (
        <bdi title={remarks.join(' ') || undefined} className="truncate text-[13px]">
          {sentence}
        </bdi>
      );
    },
  },
  {
    header: 'From',
    className: 'w-26 @max-md:hidden',
    cell: ({ address }) => (
      <span title={address} className="truncate font-mono text-xs text-muted">
        {address}
      </span>
    ),
  },
  { header: 'Outcome', className: 'w-18', cell: ({ outcome }) => <OutcomeBadge outcome={outcome} /> },
];

function EditDialog({ share, onClose }: { share: Share; onClose: () => void }): ReactNode {
  const queryClient = useQueryClient();
  const form = useSchemaForm({
    values: draftOf(share),
    schema: shareChangeSchema,
    toRequest: termsOf,
    fieldOf: termFieldOf,
  });
  const { expiresAt, ...terms } = termsOf(form.values);
  const save = useMutation({
    // An unchanged expiry is not sent, so it may exceed a limit that an admin set later.
    mutationFn: () =>
      api('PATCH /shares/{id}', {
        params: { id: share.id },
        body: { ...terms, ...(expiresAt !== share.expiresAt && { expiresAt }) },
      }),
    onSuccess: () => queryClient.invalidateQueries({ queryKey: sharesKey }),
  });
  return (
    <FormDialog
      title="Edit this share"
      description="The link’s address does not change."
      action="Save"
      mutation={save}
      validation={form}
      onClose={onClose}
    >
      <TermFields form={form} hasPassword={share.hasPassword} />
    </FormDialog>
  );
}

function About({ share }: { share: Share }): ReactNode {
  const { id, url = '', kind, state, path, at, notBefore, note } = share;
  const queryClient = useQueryClient();
  const [dialog, setDialog] = useState<'edit' | 'revoke' | 'code'>();
  const close = (): void => setDialog(undefined);
  const revoke = useMutation({
    mutationFn: () => api('DELETE /shares/{id}', { params: { id } }),
    onSuccess: () => queryClient.invalidateQueries({ queryKey: sharesKey }),
  });
  const revoked = state === 'revoked' ? 'It is revoked.' : undefined;
  const broken = whyBroken(share);
  const place =
    kind === 'file'
      ? { prefix: parentOf(path), key: path, version: share.versionId ?? undefined }
      : { prefix: path, at: at ?? undefined };
  return (
    <div className="grid shrink-0 grid-cols-1 gap-4 border-b px-4 pb-4">
      <div className="flex gap-2">
        <Button icon={PencilLine} blockedBy={revoked} onClick={() => setDialog('edit')}>
          Edit
        </Button>
        <Button icon={QrIcon} blockedBy={revoked} onClick={() => setDialog('code')}>
          QR code
        </Button>
        <Button icon={Ban} className="ml-auto" blockedBy={revoked} onClick={() => setDialog('revoke')}>
          Revoke
        </Button>
      </div>
      {state === 'stopped' && (
        <Notice tone="notice">
          This link does not work while sharing is turned off, or while its owner is not allowed to share
          this.
        </Notice>
      )}
      {broken && <Notice tone="danger">{broken}</Notice>}
      {!revoked && <CopyField label="Link" value={url} />}
      <Facts>
        <Fact name="Shared item">
          <Link href={folderPath(share, place)} prefetch={false} className="underline underline-offset-3">
            <bdi>{shareSubject(share)}</bdi>
          </Link>
        </Fact>
        {at && (
          <Fact name="As it was at">
            <Time value={at} exact />
          </Fact>
        )}
        {notBefore && (
          <Fact name="Opens">
            <Time value={notBefore} exact />
          </Fact>
        )}
        <Fact name="Expires">
          <Time value={share.expiresAt} exact />
        </Fact>
        <Fact name="Use">
          {shareUse(share) + (kind === 'request' ? `, ${sizeText(share.received.bytes)}` : '')}
        </Fact>
        <Fact name="Password">{share.hasPassword ? 'Set' : 'None'}</Fact>
        {note && <Fact name="Note">{note}</Fact>}
        <Fact name="Created by">
          {share.owner}, <Time value={share.createdAt} />
        </Fact>
      </Facts>
      {dialog === 'edit' && <EditDialog share={share} onClose={close} />}
      {dialog === 'code' && (
        <Dialog title="Scan to open" onClose={close}>
          <QrCode value={url} title="The link as a QR code" />
        </Dialog>
      )}
      {dialog === 'revoke' && (
        <Confirm
          title="Revoke this share?"
          description={`The link stops working permanently. ${kind === 'request' ? 'Files that have arrived are kept, and unfinished uploads are cancelled.' : 'Running downloads are ended, except those that come directly from storage.'}`}
          action="Revoke"
          mutation={revoke}
          onClose={close}
        />
      )}
    </div>
  );
}

export function SharePanel({ id, onClose }: { id: string; onClose: () => void }): ReactNode {
  const query = useQuery(shareQuery(id));
  const log = useInfiniteQuery(shareLogQuery(id));
  const share = query.data;
  const state = share && shareStateLabel(share);
  return (
    <SidePanel
      title={share ? <bdi>{share.path ? keyLabel(share.path) : share.bucket}</bdi> : 'Share'}
      subtitle={
        share &&
        state && (
          <>
            <Badge tone={state.tone}>{state.label}</Badge> {shareKind(share)}
          </>
        )
      }
      onClose={onClose}
    >
      <Loaded query={query}>
        {(loaded) => (
          <>
            <About share={loaded} />
            <div className="flex min-h-56 flex-1 flex-col">
              <Table
                label="Access log"
                columns={logColumns}
                rows={log.data ?? []}
                rowKey={({ seq }) => String(seq)}
                paging={log}
                empty={<EmptyState icon={ScrollText} text="Nobody has opened this link yet." />}
              />
            </div>
          </>
        )}
      </Loaded>
    </SidePanel>
  );
}
