import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { type ReactNode, useId } from 'react';
import { useOpenBucket } from '@/components/context/open-bucket';
import { bucketsQuery, connectionsQuery } from '@/components/context/queries';
import { CheckField, ChoiceField, TextField } from '@/components/ui/form/fields';
import { SelectField } from '@/components/ui/form/select-field';

export interface Destination {
  connection: string;
  bucket: string;
  prefix: string;
  onConflict: 'skip' | 'replace' | 'keep-both';
  keepEncryption?: boolean;
}

const conflicts = [
  { value: 'skip', label: 'Skip' },
  { value: 'replace', label: 'Replace' },
  { value: 'keep-both', label: 'Keep both' },
] as const;

/** Converts the form's values to a job's destination, and adds a missing slash to the end of the folder. */
export function destinationRequest({ onConflict, keepEncryption, prefix, ...place }: Destination): {
  to: Omit<Destination, 'onConflict' | 'keepEncryption'>;
  keepEncryption?: boolean;
  onConflict: Destination['onConflict'];
} {
  return {
    onConflict,
    keepEncryption: keepEncryption || undefined,
    to: { ...place, prefix: prefix === '' || prefix.endsWith('/') ? prefix : `${prefix}/` },
  };
}

export function DestinationFields({
  value,
  onChange,
}: {
  value: Destination;
  onChange: (value: Destination) => void;
}): ReactNode {
  const list = useId();
  const { bucket: source, details } = useOpenBucket();
  const mayKeepEncryption =
    value.connection === source.connection &&
    value.bucket !== source.bucket &&
    !details.lacks.includes('encryption');
  const connections = useQuery(connectionsQuery).data?.map(({ id }) => id) ?? [value.connection];
  const buckets = useInfiniteQuery(bucketsQuery(value.connection)).data ?? [];
  return (
    <>
      <div className="grid grid-cols-[2fr_3fr] gap-3">
        <SelectField
          label="Connection"
          options={connections.map((id) => ({ value: id, label: id }))}
          value={value.connection}
          onChange={(connection) => onChange({ ...value, connection, keepEncryption: false })}
        />
        <TextField
          label="Bucket"
          required
          list={list}
          value={value.bucket}
          onChange={(bucket) => onChange({ ...value, bucket })}
        />
        <datalist id={list}>
          {buckets.map(({ name }) => (
            <option key={name} value={name} />
          ))}
        </datalist>
      </div>
      <TextField
        label="Into the folder"
        hint="Such as archive/2026/. Leave it empty for the top of the bucket."
        value={value.prefix}
        onChange={(prefix) => onChange({ ...value, prefix })}
      />
      <ChoiceField
        label="Where a name is taken"
        options={conflicts}
        value={value.onConflict}
        onChange={(onConflict) => onChange({ ...value, onConflict })}
      />
      {mayKeepEncryption && (
        <CheckField
          label="Keep each object’s own encryption"
          hint="Otherwise the copies take the default encryption of the destination bucket."
          checked={value.keepEncryption ?? false}
          onChange={(keepEncryption) => onChange({ ...value, keepEncryption })}
        />
      )}
    </>
  );
}
