import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { SelectionDialogProps } from '@/components/context/folder-selection';
import { keyLabel } from '@/components/context/key-label';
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
import { MiB } from '@/lib/model/objects/parts';
import type { AdminSettings } from '@/lib/model/schemas/admin-settings';
import { type NewShare, shareChangeSchema } from '@/lib/model/schemas/share';
import { whyAdminSettingsRefuse, whyBadTimes } from '@/lib/model/share-terms';
import { dayMs } from '@/lib/model/time';
import { sharesKey } from './queries';
import { draftOf, termFieldOf, TermFields, termsOf } from './term-fields';

interface ShareProps {
  subject: Pick<NewShare, 'key' | 'prefix' | 'versionId' | 'at' | 'upload'>;
  onClose: () => void;
}

const pins = [
  { value: 'pinned', label: 'This version' },
  { value: 'latest', label: 'Always the latest' },
] as const;

function ShareForm({ subject, rules, onClose }: ShareProps & { rules: AdminSettings }): ReactNode {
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
    check: ({ expiresAt, notBefore }) => {
      const badExpiry = whyBadTimes({ expiresAt }, now);
      return {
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
          It works until {exactTime(expiresAt)}. {hasPassword && 'Send the password another way. '}You can
          change or revoke it under Shares.
        </p>
      </>
    );
  }
  const blockedBy =
    whyBadTimes(draft, now) ??
    whyAdminSettingsRefuse(rules, { ...draft, hasPassword: Boolean(draft.password) }, now);
  return (
    <Form
      mutation={create}
      validation={form}
      action="Create and copy link"
      blockedBy={blockedBy}
      onCancel={onClose}
    >
      {subject.key !== undefined && !subject.versionId && details.versioning === 'enabled' && (
        <ChoiceField label="The link gives" options={pins} value={pin} onChange={setPin} />
      )}
      <TermFields form={form} needsPassword={rules.sharePasswords} />
    </Form>
  );
}

function purposeOf({ key, versionId, at, upload }: ShareProps['subject']): string {
  if (upload) return 'Whoever has the link can send files here. They cannot see, read or replace anything.';
  const what =
    key !== undefined
      ? `this ${versionId ? 'version' : 'file'}`
      : at
        ? `this folder as it was at ${exactTime(at)}`
        : 'all that this folder holds, now and later';
  return `Whoever has the link can read ${what}, without an account.`;
}

export function ShareDialog(props: ShareProps): ReactNode {
  const { key, prefix, upload } = props.subject;
  const { bucket } = useOpenBucket().bucket;
  const path = key ?? prefix;
  const rules = useQuery(adminSettingsQuery);
  return (
    <Dialog
      title={`${upload ? 'Ask for files in' : 'Share'} ${path ? keyLabel(path) : bucket}`}
      description={purposeOf(props.subject)}
      onClose={props.onClose}
    >
      <Loaded query={rules}>{(loaded) => <ShareForm {...props} rules={loaded} />}</Loaded>
    </Dialog>
  );
}

/** For a whole folder, or one row. */
export function ShareSelection({ selection: { prefix, rows }, onClose }: SelectionDialogProps): ReactNode {
  const { at } = useOpenBucket().view;
  const [row] = rows === 'everything' ? [] : rows;
  const subject =
    row?.kind === 'object'
      ? { key: row.key, versionId: at ? row.versionId : undefined }
      : { prefix: row?.key ?? prefix, at };
  return <ShareDialog subject={subject} onClose={onClose} />;
}

export function RequestDialog({ selection: { prefix }, onClose }: SelectionDialogProps): ReactNode {
  return (
    <ShareDialog
      subject={{ prefix, upload: { maxFiles: 1000, maxTotalBytes: 10_240 * MiB } }}
      onClose={onClose}
    />
  );
}
