import type { ReactNode } from 'react';
import { CheckField, TextField } from '@/components/ui/form/fields';
import { NumberField } from '@/components/ui/form/number-field';
import { TimeField } from '@/components/ui/form/time-field';
import type { SchemaForm } from '@/components/ui/form/use-schema-form';
import type { Share, ShareChange } from '@/lib/model/schemas/share';
import { exactSizeText, parseSize } from '@/lib/model/size-input';

/** A share's terms as they are typed. */
export interface TermsDraft extends Pick<Share, 'expiresAt' | 'notBefore' | 'maxDownloads' | 'upload'> {
  /** Empty leaves it as it is, and null removes it. */
  password: string | null;
  note: string;
  types: string;
  maxFileSize: string;
  maxTotalSize: string;
}

const sizeFieldText = (bytes: number | undefined): string => (bytes ? exactSizeText(bytes) : '');

export function sizeProblems({ maxFileSize, maxTotalSize }: TermsDraft): Record<string, string | undefined> {
  const whyBad = (text: string): string | undefined =>
    text.trim() === '' || parseSize(text)
      ? undefined
      : 'Enter a size with its unit, such as 500 MB or 20 GB.';
  return { maxFileSize: whyBad(maxFileSize), maxTotalSize: whyBad(maxTotalSize) };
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
    maxFileSize: sizeFieldText(upload?.maxFileBytes),
    maxTotalSize: sizeFieldText(upload?.maxTotalBytes),
  };
}

export function termsOf({
  password,
  note,
  types,
  upload,
  maxFileSize,
  maxTotalSize,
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
    upload: upload
      ? {
          ...upload,
          maxFileBytes: parseSize(maxFileSize),
          maxTotalBytes: parseSize(maxTotalSize),
          types: endings.length > 0 ? endings : undefined,
        }
      : undefined,
  };
}

/** The field for a path in a request that creates or changes a share. */
export function termFieldOf(path: string): string {
  if (path.startsWith('upload.types')) return 'types';
  return path.replace(/^upload\.(max\w+)Bytes$/, '$1Size');
}

interface TermFieldsProps {
  form: SchemaForm<TermsDraft>;
  hasPassword?: boolean;
  needsPassword?: boolean;
}

export function TermFields({ form, hasPassword, needsPassword }: TermFieldsProps): ReactNode {
  const { values: draft, set, status, field } = form;
  const { upload } = draft;
  // A number is unfinished until its unit has been typed.
  const sizeField = (label: string, name: 'maxFileSize' | 'maxTotalSize'): ReactNode => (
    <TextField
      label={label}
      placeholder="No limit"
      {...field(name, /^[\d. ]*[KMGTP]?i?$/i.test(draft[name]))}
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
            <NumberField
              label="File limit"
              {...status('upload.maxFiles')}
              placeholder="No limit"
              positive
              value={upload.maxFiles}
              onChange={(maxFiles) => set({ upload: { ...upload, maxFiles } })}
            />
            {sizeField('Maximum file size', 'maxFileSize')}
            {sizeField('Maximum total size', 'maxTotalSize')}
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
        <>
          <TextField
            label="Allowed file types"
            placeholder="Any. For example: pdf, docx"
            {...field('types')}
          />
          <CheckField
            label="Ask for the sender’s name"
            checked={upload.askName ?? false}
            onChange={(askName) => set({ upload: { ...upload, askName } })}
          />
        </>
      )}
      <TextField label="Note for the recipient" maxLength={2000} {...field('note')} />
    </>
  );
}
