import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { type ReactNode, useId } from 'react';
import { useOpenBucket } from '@/components/context/open-bucket';
import { bucketsQuery, connectionsQuery } from '@/components/context/queries';
import { CheckField, TextField } from '@/components/ui/form/fields';
import { SelectField } from '@/components/ui/form/select-field';
import { SlipNotice } from '@/components/ui/form/slip-notice';
import { useAutoPaging } from '@/components/ui/table/paging';
import { useDebounced } from '@/components/ui/use-debounced';
import type { RequestOf } from '@/lib/model/schemas/job';
import { bucketSlip, pathSlip } from '@/lib/model/slips';
import type { OnConflict } from './conflict-choice';
import { FolderTree } from './folder-tree';

export interface Destination {
  connection: string;
  bucket: string;
  prefix: string;
  onConflict: OnConflict;
  keepEncryption?: boolean;
}

export const asFolder = (path: string): string => (path === '' || path.endsWith('/') ? path : `${path}/`);

/** Converts the form's values to a job's destination, and adds a missing slash to the end of the folder. */
export function destinationRequest({
  onConflict,
  keepEncryption,
  prefix,
  ...place
}: Destination): Pick<RequestOf<'copy'>, 'to' | 'onConflict' | 'keepEncryption'> {
  return {
    onConflict: onConflict === 'ask' ? undefined : onConflict,
    keepEncryption: keepEncryption || undefined,
    to: { ...place, prefix: asFolder(prefix) },
  };
}

/** A destination that is picked from a tree of folders, or typed. */
export function DestinationFields({
  value,
  onChange,
}: {
  value: Destination;
  onChange: (value: Destination) => void;
}): ReactNode {
  const list = useId();
  const { bucket: source, details } = useOpenBucket();
  const { connection, bucket, prefix } = value;
  const isSameConnection = connection === source.connection;
  const connections = useQuery(connectionsQuery).data?.map(({ id }) => id) ?? [connection];
  const buckets = useInfiniteQuery(bucketsQuery(connection));
  useAutoPaging(buckets);
  const names = buckets.data?.map(({ name }) => name) ?? [];
  const isKnown = names.includes(bucket) || (isSameConnection && bucket === source.bucket);
  const isTyped = useDebounced(bucket) === bucket;
  const mayBeMisspelt = !isKnown && isTyped && buckets.isSuccess && !buckets.hasNextPage;
  const setFolder = (folder: string): void => onChange({ ...value, prefix: folder });
  return (
    <>
      <div className="grid grid-cols-[2fr_3fr] gap-3">
        <SelectField
          label="Connection"
          options={connections.map((id) => ({ value: id, label: id }))}
          value={connection}
          onChange={(id) => onChange({ ...value, connection: id, keepEncryption: false })}
        />
        <TextField
          label="Bucket"
          required
          list={list}
          value={bucket}
          onChange={(name) => onChange({ ...value, bucket: name })}
        />
        <datalist id={list}>
          {names.map((name) => (
            <option key={name} value={name} />
          ))}
        </datalist>
      </div>
      <SlipNotice
        slip={mayBeMisspelt ? bucketSlip(bucket, names) : undefined}
        onAccept={(name) => onChange({ ...value, bucket: name })}
      />
      {isKnown && (
        <FolderTree
          key={`${connection}/${bucket}`}
          bucket={{ connection, bucket }}
          chosen={asFolder(prefix)}
          onChoose={setFolder}
        />
      )}
      <TextField
        label="Destination folder"
        hint="Pick a folder above, or type one such as archive/2026/. It is created if it does not exist."
        placeholder="The top of the bucket"
        value={prefix}
        onChange={setFolder}
      />
      <SlipNotice slip={pathSlip(prefix, { bucket })} onAccept={setFolder} />
      {isSameConnection && bucket !== source.bucket && !details.lacks.includes('encryption') && (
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
