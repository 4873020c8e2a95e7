import type { ReactNode } from 'react';
import { retentionModeLabels } from '@/components/context/labels';
import { type HeaderField, headerFields, headerNames } from '@/components/details/header-names';
import { Disclosure } from '@/components/ui/form/disclosure';
import { CheckField, ChoiceField, TextField } from '@/components/ui/form/fields';
import { optionsOf } from '@/components/ui/form/options-of';
import { PairsField } from '@/components/ui/form/pairs-field';
import { SelectField } from '@/components/ui/form/select-field';
import { TimeField } from '@/components/ui/form/time-field';
import type { SchemaForm } from '@/components/ui/form/use-schema-form';
import type { StorageFeature } from '@/lib/model/storage-features';
import type { OptionsDraft } from './options-draft';

const encryptions = [
  { value: '', label: 'The bucket’s default' },
  { value: 's3', label: 'Keys that storage manages (SSE-S3)' },
  { value: 'kms', label: 'A KMS key (SSE-KMS)' },
  { value: 'customer', label: 'A key of your own (SSE-C)' },
];
const modes = optionsOf({ '': 'Default', ...retentionModeLabels });

interface OptionFieldsProps {
  form: SchemaForm<OptionsDraft>;
  /** Why retention and holds cannot be set here. */
  whyNoLockOptions?: string;
  lacks: StorageFeature[];
}

export function OptionFields({ form, whyNoLockOptions, lacks }: OptionFieldsProps): ReactNode {
  const { values: draft, set: onChange, status } = form;
  const text = (name: HeaderField | 'storageClass' | 'kmsKeyId' | 'customerKey' | 'until') => ({
    ...status(name, !draft[name]),
    value: draft[name] ?? '',
    onChange: (value: string) => onChange({ [name]: value }),
  });
  return (
    <>
      <CheckField
        label="Compress text with gzip"
        hint="Text files keep their names and get Content-Encoding: gzip. Other files are uploaded unchanged."
        checked={draft.gzip}
        onChange={(gzip) => onChange({ gzip })}
      />
      <div className="divide-y rounded-md border">
        <Disclosure title="Headers">
          <div className="grid items-start gap-3 sm:grid-cols-2">
            {headerFields.map((name) => (
              <TextField
                key={name}
                label={headerNames[name]}
                placeholder={name === 'contentType' ? 'Detected for each file' : undefined}
                {...text(name)}
              />
            ))}
          </div>
        </Disclosure>
        <Disclosure title="Metadata and tags">
          <PairsField
            label="Metadata"
            noun="field"
            pairs={draft.metadata}
            {...status('metadata')}
            onChange={(metadata) => onChange({ metadata })}
          />
          {!lacks.includes('object tags') && (
            <PairsField
              label="Tags"
              noun="tag"
              pairs={draft.tags}
              {...status('tags')}
              onChange={(tags) => onChange({ tags })}
            />
          )}
        </Disclosure>
        <Disclosure title="Class and encryption">
          {!lacks.includes('storage classes') && (
            <TextField label="Storage class" placeholder="STANDARD" {...text('storageClass')} />
          )}
          <SelectField
            label="Encryption"
            options={encryptions.filter(
              ({ value }) => !lacks.includes('encryption') || !['s3', 'kms'].includes(value),
            )}
            value={draft.encryption}
            onChange={(encryption) => onChange({ encryption })}
          />
          {draft.encryption === 'kms' && (
            <TextField label="KMS key" placeholder="The account’s default key" {...text('kmsKeyId')} />
          )}
          {draft.encryption === 'customer' && (
            <TextField
              label="Customer key"
              hint="32 bytes in base64. It is never stored, and without it nobody can read these files."
              className="font-mono"
              {...text('customerKey')}
            />
          )}
        </Disclosure>
        <Disclosure title="Retention and hold">
          {whyNoLockOptions ? (
            <p className="text-[13px] text-muted">{whyNoLockOptions}</p>
          ) : (
            <>
              <ChoiceField
                label="Retention"
                options={modes}
                value={draft.mode}
                onChange={(mode) => onChange({ mode })}
              />
              {draft.mode && (
                <TimeField
                  label="Keep until"
                  {...text('until')}
                  value={draft.until || undefined}
                  onChange={(until = '') => onChange({ until })}
                />
              )}
              <CheckField
                label="Legal hold"
                hint="Nobody can delete these versions until it is lifted."
                checked={draft.legalHold}
                onChange={(legalHold) => onChange({ legalHold })}
              />
            </>
          )}
        </Disclosure>
      </div>
    </>
  );
}
