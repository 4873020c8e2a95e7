import { type ReactNode, useState } from 'react';
import { confirmationName, keyLabel } from '@/components/context/key-label';
import { whyPermanent } from '@/components/context/labels';
import { useOpenBucket } from '@/components/context/open-bucket';
import { useObjectChange } from '@/components/context/use-object-change';
import { TextField } from '@/components/ui/form/fields';
import { type Pair, PairsField } from '@/components/ui/form/pairs-field';
import { Notice } from '@/components/ui/notice';
import { Confirm } from '@/components/ui/overlay/confirm';
import { commonStorageClasses, isArchiveClass } from '@/lib/model/history/version-stamp';
import { changeFrom } from '@/lib/model/objects/attribute-change';
import { whyBadHeader, whyBadMetadata, whyBadTags } from '@/lib/model/objects/object-limits';
import type { ObjectDetails } from '@/lib/model/schemas/object';
import { filledPairs, whyDuplicateName } from './attribute-pairs';
import { changeAttributes } from './change-attributes';
import { type HeaderField, headerFields, headerNames } from './header-names';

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
  const [headers, setHeaders] = useState(original.headers);
  const [metadata, setMetadata] = useState<Pair[]>(Object.entries(original.metadata));
  const [tags, setTags] = useState<Pair[]>(Object.entries(original.tags ?? {}));
  const [storageClass, setStorageClass] = useState(original.storageClass);

  const wanted = {
    metadata: Object.fromEntries(filledPairs(metadata)),
    tags: Object.fromEntries(filledPairs(tags)),
  };
  const change = {
    headers: changeFrom(original.headers, headers),
    metadata: changeFrom(original.metadata, wanted.metadata),
    tags: changeFrom(original.tags ?? {}, wanted.tags),
    storageClass: storageClass === original.storageClass ? undefined : storageClass,
  };
  const newIn = (part: 'metadata' | 'tags'): string[] =>
    Object.keys(wanted[part]).filter((name) => change[part]?.[name] !== undefined);
  const metadataProblem =
    change.metadata && (whyDuplicateName(metadata) ?? whyBadMetadata(wanted.metadata, newIn('metadata')));
  const tagProblem = change.tags && (whyDuplicateName(tags) ?? whyBadTags(wanted.tags, newIn('tags')));
  const headerProblem = (field: HeaderField): string | undefined =>
    whyBadHeader(field, change.headers?.[field] ?? '');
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
      blockedBy={
        headerFields.map(headerProblem).find(Boolean) ??
        metadataProblem ??
        tagProblem ??
        (rewrites || change.tags ? undefined : 'Nothing is changed yet.')
      }
      onClose={onClose}
    >
      <div className="grid grid-cols-2 gap-3">
        {headerFields.map((field) => (
          <TextField
            key={field}
            label={headerNames[field]}
            value={headers[field] ?? ''}
            problem={headerProblem(field)}
            onChange={(value) => setHeaders({ ...headers, [field]: value || undefined })}
          />
        ))}
      </div>
      <PairsField
        label="Metadata"
        noun="metadata"
        pairs={metadata}
        problem={metadataProblem}
        onChange={setMetadata}
      />
      <PairsField label="Tags" noun="tag" pairs={tags} problem={tagProblem} onChange={setTags} />
      <TextField
        label="Storage class"
        required
        list="storage-classes"
        pattern="[\w\-]{1,64}"
        value={storageClass}
        onChange={setStorageClass}
        hint={
          isArchiveClass(storageClass)
            ? 'An archived object has to be thawed before it can be read.'
            : undefined
        }
      />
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
