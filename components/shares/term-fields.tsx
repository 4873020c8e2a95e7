import type { ReactNode } from 'react';
import { CheckField, TextField } from '@/components/ui/form/fields';
import { NumberField } from '@/components/ui/form/number-field';
import { TimeField } from '@/components/ui/form/time-field';
import type { SchemaForm } from '@/components/ui/form/use-schema-form';
import { MiB } from '@/lib/model/objects/parts';
import type { Share, ShareChange, UploadLimits } from '@/lib/model/schemas/share';

/** A share's terms as they are typed. */
export interface TermsDraft extends Pick<Share, 'expiresAt' | 'notBefore' | 'maxDownloads' | 'upload'> {
  /** Empty leaves it as it is, and null removes it. */
  password: string | null;
  note: string;
  types: string;
}

export function draftOf(share: Pick<Share, 'expiresAt' | 'upload'> & Partial<Share>): TermsDraft {
  const { expiresAt, notBefore = null, maxDownloads = null, upload, note } = share;
  return {
    expiresAt,
    notBefore,
    maxDownloads,
    upload,
    password: '',
    note: note ?? '',
    types: upload?.types?.join(', ') ?? '',
  };
}

export function termsOf({
  password,
  note,
  types,
  upload,
  ...rest
}: TermsDraft): ShareChange & { expiresAt: string } {
  const endings = types
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map((ending) => ending.replace(/^\*?\.?/, '.'));
  return {
    ...rest,
    password: password === '' ? undefined : password,
    note: note || null,
    upload: upload ? { ...upload, types: endings.length > 0 ? endings : undefined } : undefined,
  };
}

/** The field for a path in a request that creates or changes a share. */
export const termFieldOf = (path: string): string => (path.startsWith('upload.types') ? 'types' : path);

interface TermFieldsProps {
  form: SchemaForm<TermsDraft>;
  hasPassword?: boolean;
  needsPassword?: boolean;
}

export function TermFields({ form, hasPassword, needsPassword }: TermFieldsProps): ReactNode {
  const { values: draft, set, status, field } = form;
  const { upload } = draft;
  const limit = (label: string, name: keyof Omit<UploadLimits, 'types'>, unit = 1): ReactNode => (
    <NumberField
      label={label}
      {...status(`upload.${name}`)}
      placeholder="No limit"
      positive
      value={upload?.[name] && Math.ceil(upload[name] / unit)}
      onChange={(amount) => set({ upload: { ...upload, [name]: amount && amount * unit } })}
    />
  );
  return (
    <>
      <TimeField
        label="Expires"
        {...status('expiresAt')}
        required
        value={draft.expiresAt}
        onChange={(time) => set({ expiresAt: time ?? draft.expiresAt })}
      />
      <TimeField
        label="Available from (optional)"
        {...status('notBefore')}
        value={draft.notBefore ?? undefined}
        onChange={(time) => set({ notBefore: time ?? null })}
      />
      <div className="grid grid-cols-2 items-start gap-3">
        <TextField
          label="Password"
          {...status('password')}
          placeholder={
            hasPassword && draft.password !== null ? 'Unchanged' : needsPassword ? 'Required' : 'None'
          }
          maxLength={256}
          value={draft.password ?? ''}
          onChange={(password) => set({ password })}
        />
        {upload ? (
          <>
            {limit('Maximum number of files', 'maxFiles')}
            {limit('Maximum file size (MiB)', 'maxFileBytes', MiB)}
            {limit('Maximum total size (MiB)', 'maxTotalBytes', MiB)}
          </>
        ) : (
          <NumberField
            label="Download limit"
            {...status('maxDownloads')}
            placeholder="No limit"
            positive
            value={draft.maxDownloads ?? undefined}
            onChange={(amount) => set({ maxDownloads: amount ?? null })}
          />
        )}
      </div>
      {hasPassword && (
        <CheckField
          label="Remove the password"
          checked={draft.password === null}
          onChange={(remove) => set({ password: remove ? null : '' })}
        />
      )}
      {upload && (
        <TextField label="Allowed file types" placeholder="Any. For example: pdf, docx" {...field('types')} />
      )}
      <TextField label="Note for the recipient" maxLength={2000} {...field('note')} />
    </>
  );
}
