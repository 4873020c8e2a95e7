import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import {
  selectionBody,
  type SelectionDialogProps,
  selectionLabel,
  withoutDeleted,
} from '@/components/context/folder-selection';
import { keyLabel, placeLabel } from '@/components/context/key-label';
import { useOpenBucket } from '@/components/context/open-bucket';
import { adminSettingsQuery } from '@/components/context/queries';
import { CopyField } from '@/components/ui/form/copy-field';
import { ChoiceField } from '@/components/ui/form/fields';
import { Form } from '@/components/ui/form/form';
import { useSchemaForm } from '@/components/ui/form/use-schema-form';
import { Loaded } from '@/components/ui/loaded';
import { Dialog } from '@/components/ui/overlay/dialog';
import { QrCode } from '@/components/ui/qr-code';
import { exactTime } from '@/components/ui/time';
import { useNow } from '@/components/ui/use-now';
import { api } from '@/lib/client/api';
import type { AdminSettings } from '@/lib/model/schemas/admin-settings';
import { type NewShare, shareChangeSchema } from '@/lib/model/schemas/share';
import { whyAdminSettingsRefuse, whyBadTimes } from '@/lib/model/sharing/share-terms';
import { dayMs } from '@/lib/model/time';
import { LinkNotices } from './link-notices';
import { PresignedLinkForm } from './presigned-link-form';
import { sharesKey } from './queries';
import { draftOf, sizeProblems, termFieldOf, TermFields, termsOf } from './term-fields';

interface ShareProps {
  subject: Pick<NewShare, 'key' | 'prefix' | 'keys' | 'folders' | 'except' | 'versionId' | 'at' | 'upload'>;
  /** What the title calls a selection. */
  name?: string;
  onClose: () => void;
}

const pins = [
  { value: 'pinned', label: 'This version' },
  { value: 'latest', label: 'Always the latest' },
] as const;

const linkKinds = [
  { value: 'share', label: 'Share link' },
  { value: 'presigned', label: 'Presigned URL' },
] as const;

function ShareForm({
  subject,
  rules,
  children,
  onClose,
}: ShareProps & { rules: AdminSettings; children: ReactNode }): ReactNode {
  const { bucket, details } = useOpenBucket();
  const queryClient = useQueryClient();
  const now = useNow();
  const [initial] = useState(() => {
    const end = now.getTime() + Math.min(7, rules.maxShareDays ?? 7) * dayMs;
    return draftOf({
      expiresAt: new Date(end - (end % 60_000)).toISOString(),
      upload: subject.upload ?? null,
    });
  });
  const form = useSchemaForm({
    values: initial,
    schema: shareChangeSchema,
    toRequest: termsOf,
    fieldOf: termFieldOf,
    check: (values) => {
      const { expiresAt, notBefore } = values;
      const badExpiry = whyBadTimes({ expiresAt }, now);
      return {
        ...sizeProblems(values),
        expiresAt:
          badExpiry ?? (rules.sharing ? whyAdminSettingsRefuse(rules, { expiresAt }, now) : undefined),
        notBefore: badExpiry ? undefined : whyBadTimes({ expiresAt, notBefore }, now),
      };
    },
  });
  const draft = form.values;
  const [pin, setPin] = useState<'pinned' | 'latest'>('pinned');
  const create = useMutation({
    mutationFn: () =>
      api('POST /shares', {
        body: { ...bucket, ...subject, ...termsOf(draft), followLatest: pin === 'latest' || undefined },
      }),
    onSuccess: () => void queryClient.invalidateQueries({ queryKey: sharesKey }),
  });
  if (create.data) {
    const { url, expiresAt, hasPassword } = create.data;
    return (
      <>
        <CopyField label="Link" value={url} autoFocus copyOnMount />
        <QrCode value={url} title="The link as a QR code" />
        <p className="text-xs text-muted">
          It works until {exactTime(expiresAt)}. {hasPassword && 'Send the password separately. '}You can
          change or revoke it under Shares.
        </p>
      </>
    );
  }
  const blockedBy =
    whyBadTimes(draft, now) ??
    whyAdminSettingsRefuse(rules, { ...draft, hasPassword: Boolean(draft.password) }, now);
  return (
    <>
      {children}
      <Form
        mutation={create}
        validation={form}
        action="Create and copy link"
        blockedBy={blockedBy}
        onCancel={onClose}
      >
        {subject.key !== undefined && !subject.versionId && details.versioning === 'enabled' && (
          <ChoiceField label="Version to share" options={pins} value={pin} onChange={setPin} />
        )}
        <TermFields form={form} needsPassword={rules.sharePasswords} />
      </Form>
    </>
  );
}

function purposeOf({ key, keys, folders, except, versionId, at, upload }: ShareProps['subject']): string {
  const canRead = (what: string): string => `Anyone who has the link can read ${what}, without an account.`;
  if (upload)
    return 'Anyone who has the link can upload files here. They cannot see, read or replace anything.';
  if (key !== undefined) return canRead(`this ${versionId ? 'version' : 'file'}`);
  const isSelection = (keys ?? folders ?? except) !== undefined;
  if (at) return canRead(`this ${isSelection ? 'selection' : 'folder'} as it was at ${exactTime(at)}`);
  if (except)
    return `${canRead('everything in this folder except the names that you left out')} Files that are added or renamed here later are shared too.`;
  return isSelection
    ? `${canRead('this selection')} They get the latest version of each file, and files that are added to a shared folder later.`
    : canRead('everything in this folder, including files that are added later');
}

export function ShareDialog(props: ShareProps): ReactNode {
  const { key, versionId, prefix, upload } = props.subject;
  const { bucket } = useOpenBucket();
  const path = key ?? prefix;
  const rules = useQuery(adminSettingsQuery);
  const [kind, setKind] = useState<'share' | 'presigned'>('share');
  const hints = {
    share: 'A share link can be revoked, and can have a password and a download limit.',
    presigned: `A presigned URL downloads ${versionId ? 'this version' : 'whichever version is current'} straight from storage. It cannot be revoked before it expires.`,
  };
  const choice = key !== undefined && (
    <>
      <ChoiceField
        label="Kind of link"
        hint={hints[kind]}
        options={linkKinds}
        value={kind}
        onChange={setKind}
      />
      <LinkNotices object={{ key, versionId }} />
    </>
  );
  return (
    <Dialog
      title={`${upload ? 'Ask for files in' : 'Share'} ${props.name ?? (path ? keyLabel(path) : placeLabel(bucket))}`}
      description={purposeOf(props.subject)}
      onClose={props.onClose}
    >
      <Loaded query={rules}>
        {(loaded) =>
          key !== undefined && kind === 'presigned' ? (
            <PresignedLinkForm object={{ key, versionId }} rules={loaded} onClose={props.onClose}>
              {choice}
            </PresignedLinkForm>
          ) : (
            <ShareForm {...props} rules={loaded}>
              {choice}
            </ShareForm>
          )
        }
      </Loaded>
    </Dialog>
  );
}

export function ShareSelection({ selection: chosen, onClose }: SelectionDialogProps): ReactNode {
  const {
    bucket,
    view: { at },
  } = useOpenBucket();
  const selection = withoutDeleted(chosen);
  const { prefix, rows, except } = selection;
  if (rows === 'everything' ? except : rows.length > 1)
    return (
      <ShareDialog
        subject={{ ...selectionBody(selection), at }}
        name={selectionLabel(selection, bucket)}
        onClose={onClose}
      />
    );
  const [row] = rows === 'everything' ? [] : rows;
  const subject =
    row?.kind === 'object'
      ? { key: row.key, versionId: at ? row.versionId : undefined }
      : { prefix: row?.key ?? prefix, at };
  return <ShareDialog subject={subject} onClose={onClose} />;
}

export function RequestDialog({ selection: { prefix }, onClose }: SelectionDialogProps): ReactNode {
  return (
    <ShareDialog subject={{ prefix, upload: { maxFiles: 1000, maxTotalBytes: 100e9 } }} onClose={onClose} />
  );
}
