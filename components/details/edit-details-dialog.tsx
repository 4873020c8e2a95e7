import { useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { confirmationName, keyLabel } from '@/components/context/key-label';
import { whyPermanent } from '@/components/context/labels';
import { useOpenBucket } from '@/components/context/open-bucket';
import { objectQuery } from '@/components/context/queries';
import { useObjectChange } from '@/components/context/use-object-change';
import { whatNewVersionLoses } from '@/components/context/what-a-change-keeps';
import type { FieldProblems } from '@/components/ui/form/field-problems';
import { TextField } from '@/components/ui/form/fields';
import { type Pair, PairsField } from '@/components/ui/form/pairs-field';
import { useSchemaForm } from '@/components/ui/form/use-schema-form';
import { Notice } from '@/components/ui/notice';
import { Confirm } from '@/components/ui/overlay/confirm';
import { useNow } from '@/components/ui/use-now';
import { commonStorageClasses, isArchiveClass } from '@/lib/model/history/version-stamp';
import { whyBadExpires } from '@/lib/model/objects/expires-header';
import { changeFrom, differences, merged } from '@/lib/model/objects/merge-values';
import { whyBadMetadata, whyBadTags } from '@/lib/model/objects/object-limits';
import { isProblem, Problem } from '@/lib/model/problem';
import type { ObjectDetails, ObjectHeaders } from '@/lib/model/schemas/object';
import { type AttributeChange, attributeChangeSchema } from '@/lib/model/schemas/upload';
import { attributePairs, filledPairs, whyDuplicateName } from './attribute-pairs';
import { changeAttributes } from './change-attributes';
import { headerFields, headerNames } from './header-names';

interface DetailsDraft {
  headers: ObjectHeaders;
  metadata: Pair[];
  tags: Pair[];
  storageClass: string;
}

const recordOf = (pairs: Pair[]): Record<string, string> => Object.fromEntries(filledPairs(pairs));

/** The form's values for an object, with a change that was typed before it was loaded. */
function draftOf(object: ObjectDetails, typed: AttributeChange = {}): DetailsDraft {
  return {
    headers: merged(object.headers, typed.headers),
    metadata: Object.entries(merged(object.metadata, typed.metadata)),
    tags: Object.entries(merged(object.tags ?? {}, typed.tags)),
    storageClass: typed.storageClass ?? object.storageClass,
  };
}

/** Explains a conflict, and names what the other change did. */
function conflictText(before: ObjectDetails, now: ObjectDetails): string {
  const [was, is] = [before, now].map((object) => Object.fromEntries(attributePairs(object)));
  const changes = [...(before.etag === now.etag ? [] : ['its content']), ...differences(was ?? {}, is ?? {})];
  const what = changes.length > 0 ? ` (${changes.join('; ')})` : '';
  return `Nothing was saved, because this object was changed while you were editing${what}. The form now shows its current details with your changes. Check them, then save again.`;
}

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
  return {
    'headers.expires': whyBadExpires(change.headers?.expires),
    metadata: whyBad('metadata', whyBadMetadata),
    tags: whyBad('tags', whyBadTags),
  };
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
  const [original, setOriginal] = useState(object);
  const queryClient = useQueryClient();
  const form = useSchemaForm<DetailsDraft>({
    values: draftOf(original),
    schema: attributeChangeSchema,
    toRequest: (values) => changeOf(values, original),
    check: (values) => problemsOf(values, changeOf(values, original)),
  });
  const { headers, metadata, tags, storageClass } = form.values;
  const change = changeOf(form.values, original);
  const rewrites = Boolean(change.headers ?? change.metadata ?? change.storageClass);
  const [becamePermanent, setBecamePermanent] = useState(false);
  const reloadAfterConflict = async (error: unknown): Promise<never> => {
    if (!isProblem(error, 'stale')) throw error;
    const now = await queryClient.fetchQuery({ ...objectQuery(bucket, { key: original.key }), staleTime: 0 });
    if (!now || now.revision === original.revision) throw error;
    setOriginal(now);
    form.set(draftOf(now, change));
    throw new Problem('stale', conflictText(original, now));
  };
  const save = useObjectChange(
    () => changeAttributes(bucket, original, change, !whyPermanent(details)).catch(reloadAfterConflict),
    'form',
    () => setBecamePermanent(true),
  );
  const loses = whatNewVersionLoses(original, details, useNow());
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
      blockedBy={form.problem ?? (rewrites || change.tags ? undefined : 'Nothing has been changed yet.')}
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
              ? 'An archived object has to be restored from the archive before it can be read.'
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
              ? 'This makes a new version with the same bytes.'
              : `This writes the object again, with the same bytes. ${whyPermanent(details) ?? ''}`}
        </Notice>
      )}
      {rewrites && loses && <Notice tone="notice">{loses}</Notice>}
    </Confirm>
  );
}
