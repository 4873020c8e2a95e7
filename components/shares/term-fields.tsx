import type { ReactNode } from 'react';
import { CheckField, TextField } from '@/components/ui/form/fields';
import { NumberField } from '@/components/ui/form/number-field';
import { TimeField } from '@/components/ui/form/time-field';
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

interface TermFieldsProps {
  draft: TermsDraft;
  hasPassword?: boolean;
  needsPassword?: boolean;
  onChange: (draft: TermsDraft) => void;
}

export function TermFields({ draft, hasPassword, needsPassword, onChange }: TermFieldsProps): ReactNode {
  const set = (change: Partial<TermsDraft>): void => onChange({ ...draft, ...change });
  const { upload } = draft;
  const limit = (label: string, name: keyof Omit<UploadLimits, 'types'>, unit = 1): ReactNode => (
    <NumberField
      label={label}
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
        required
        value={draft.expiresAt}
        onChange={(time) => set({ expiresAt: time ?? draft.expiresAt })}
      />
      <TimeField
        label="Not before (optional)"
        value={draft.notBefore ?? undefined}
        onChange={(time) => set({ notBefore: time ?? null })}
      />
      <div className="grid grid-cols-2 items-start gap-3">
        <TextField
          label="Password"
          placeholder={
            hasPassword && draft.password !== null ? 'As it is' : needsPassword ? 'Required' : 'None'
          }
          maxLength={256}
          value={draft.password ?? ''}
          onChange={(password) => set({ password })}
        />
        {upload ? (
          <>
            {limit('Most files', 'maxFiles')}
            {limit('Largest file, in MiB', 'maxFileBytes', MiB)}
            {limit('All files, in MiB', 'maxTotalBytes', MiB)}
          </>
        ) : (
          <NumberField
            label="Download limit"
            placeholder="No limit"
            positive
            value={draft.maxDownloads ?? undefined}
            onChange={(most) => set({ maxDownloads: most ?? null })}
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
        <TextField
          label="Only these types"
          placeholder="Any. For example: pdf, docx"
          value={draft.types}
          onChange={(types) => set({ types })}
        />
      )}
      <TextField
        label="Note for the recipient"
        maxLength={2000}
        value={draft.note}
        onChange={(note) => set({ note })}
      />
    </>
  );
}
