import { type ReactNode, useState } from 'react';
import { confirmationName, keyLabel } from '@/components/context/key-label';
import { whyPermanent } from '@/components/context/labels';
import { useOpenBucket } from '@/components/context/open-bucket';
import { useObjectChange } from '@/components/context/use-object-change';
import type { FieldProblems } from '@/components/ui/form/field-problems';
import { TextField } from '@/components/ui/form/fields';
import { type Pair, PairsField } from '@/components/ui/form/pairs-field';
import { useSchemaForm } from '@/components/ui/form/use-schema-form';
import { Notice } from '@/components/ui/notice';
import { Confirm } from '@/components/ui/overlay/confirm';
import { commonStorageClasses, isArchiveClass } from '@/lib/model/history/version-stamp';
import { changeFrom } from '@/lib/model/objects/merge-values';
import { whyBadMetadata, whyBadTags } from '@/lib/model/objects/object-limits';
import type { ObjectDetails, ObjectHeaders } from '@/lib/model/schemas/object';
import { type AttributeChange, attributeChangeSchema } from '@/lib/model/schemas/upload';
import { filledPairs, whyDuplicateName } from './attribute-pairs';
import { changeAttributes } from './change-attributes';
import { headerFields, headerNames } from './header-names';

interface DetailsDraft {
  headers: ObjectHeaders;
  metadata: Pair[];
  tags: Pair[];
  storageClass: string;
}

const recordOf = (pairs: Pair[]): Record<string, string> => Object.fromEntries(filledPairs(pairs));

function changeOf(draft: DetailsDraft, original: ObjectDetails): AttributeChange {
  return {
    headers: changeFrom(original.headers, draft.headers),
    metadata: changeFrom(original.metadata, recordOf(draft.metadata)),
    tags: changeFrom(original.tags ?? {}, recordOf(draft.tags)),
    storageClass: draft.storageClass === original.storageClass ? undefined : draft.storageClass,
  };
}

/** The schema sees only the change, but the limits apply to all of the object's metadata and tags. */
function problemsOf(draft: DetailsDraft, change: AttributeChange): FieldProblems {
  const whyBad = (part: 'metadata' | 'tags', rule: typeof whyBadTags): string | undefined => {
    const wanted = recordOf(draft[part]);
    const changed = Object.keys(wanted).filter((name) => change[part]?.[name] !== undefined);
    return change[part] && (whyDuplicateName(draft[part]) ?? rule(wanted, changed));
  };
  return { metadata: whyBad('metadata', whyBadMetadata), tags: whyBad('tags', whyBadTags) };
}

export function EditDetailsDialog({
  object,
  onClose,
}: {
  object: ObjectDetails;
  onClose: () => void;
}): ReactNode {
  const { bucket, details } = useOpenBucket();
  // The change is conditional on the object as it was when the dialog opened, even if it is refetched.
  const [original] = useState(object);
  const form = useSchemaForm<DetailsDraft>({
    values: {
      headers: original.headers,
      metadata: Object.entries(original.metadata),
      tags: Object.entries(original.tags ?? {}),
      storageClass: original.storageClass,
    },
    schema: attributeChangeSchema,
    toRequest: (values) => changeOf(values, original),
    check: (values) => problemsOf(values, changeOf(values, original)),
  });
  const { headers, metadata, tags, storageClass } = form.values;
  const change = changeOf(form.values, original);
  const rewrites = Boolean(change.headers ?? change.metadata ?? change.storageClass);
  const [becamePermanent, setBecamePermanent] = useState(false);
  const save = useObjectChange(
    () => changeAttributes(bucket, original, change, !whyPermanent(details)),
    'form',
    () => setBecamePermanent(true),
  );
  const confirming = becamePermanent && rewrites;

  return (
    <Confirm
      title={`Edit the details of ${keyLabel(original.key)}`}
      description={undefined}
      typed={confirming ? confirmationName(original.key, bucket.bucket) : undefined}
      danger={confirming}
      action="Save"
      mutation={save}
      validation={form}
      blockedBy={form.problem ?? (rewrites || change.tags ? undefined : 'Nothing is changed yet.')}
      onClose={onClose}
    >
      <div className="grid grid-cols-2 gap-3">
        {headerFields.map((field) => (
          <TextField
            key={field}
            label={headerNames[field]}
            value={headers[field] ?? ''}
            {...form.status(`headers.${field}`)}
            onChange={(value) => form.set({ headers: { ...headers, [field]: value || undefined } })}
          />
        ))}
      </div>
      <PairsField
        label="Metadata"
        noun="metadata"
        pairs={metadata}
        {...form.status('metadata')}
        onChange={(pairs) => form.set({ metadata: pairs })}
      />
      {!details.lacks.includes('object tags') && (
        <PairsField
          label="Tags"
          noun="tag"
          pairs={tags}
          {...form.status('tags')}
          onChange={(pairs) => form.set({ tags: pairs })}
        />
      )}
      {!details.lacks.includes('storage classes') && (
        <TextField
          label="Storage class"
          required
          list="storage-classes"
          {...form.field('storageClass')}
          hint={
            isArchiveClass(storageClass)
              ? 'An archived object has to be thawed before it can be read.'
              : undefined
          }
        />
      )}
      <datalist id="storage-classes">
        {commonStorageClasses.map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
      {(rewrites || change.tags) && (
        <Notice>
          {!rewrites
            ? 'Tags change in place: this makes no new version.'
            : details.versioning === 'enabled'
              ? 'This makes a new version with the same bytes. Retention and holds stay on the old one.'
              : `This writes the object again, with the same bytes. ${whyPermanent(details) ?? ''}`}
        </Notice>
      )}
    </Confirm>
  );
}
