import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { Ban, PencilLine, QrCode as QrIcon } from 'lucide-react';
import Link from 'next/link';
import { type ReactNode, useState } from 'react';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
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
import { Time } from '@/components/ui/time';
import { folderPath } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { parentOf, visibleText } from '@/lib/model/keys';
import { type Share, shareChangeSchema } from '@/lib/model/schemas/share';
import { namedPaths } from '@/lib/model/sharing/share-selection';
import { shareKind, shareName, shareStateLabel, shareSubject, shareUse, whyBroken } from './labels';
import { shareQuery, sharesKey } from './queries';
import { AccessLog, UnfinishedUploads } from './share-activity';
import { draftOf, sizeProblems, termFieldOf, TermFields, termsOf } from './term-fields';

function EditDialog({ share, onClose }: { share: Share; onClose: () => void }): ReactNode {
  const queryClient = useQueryClient();
  const form = useSchemaForm({
    values: draftOf(share),
    schema: shareChangeSchema,
    toRequest: termsOf,
    fieldOf: termFieldOf,
    check: sizeProblems,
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

function PathList({ name, paths, inside }: { name: string; paths: string[]; inside: string }): ReactNode {
  if (paths.length === 0) return null;
  return (
    <Fact name={name}>
      <ul aria-label={name} tabIndex={0} className="max-h-24 overflow-y-auto">
        {paths.map((path) => (
          <li key={path}>
            <bdi>{visibleText(path.slice(inside.length))}</bdi>
          </li>
        ))}
      </ul>
    </Fact>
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
        <PathList name="Selected" paths={namedPaths(share.selection ?? {})} inside={path} />
        <PathList name="Left out" paths={namedPaths(share.selection?.except ?? {})} inside={path} />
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
  const share = query.data;
  const state = share && shareStateLabel(share);
  return (
    <SidePanel
      title={share ? <bdi>{shareName(share)}</bdi> : 'Share'}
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
            {loaded.kind === 'request' && <UnfinishedUploads share={loaded} />}
            <AccessLog id={id} />
          </>
        )}
      </Loaded>
    </SidePanel>
  );
}
