import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { type ReactNode, useId, useState } from 'react';
import { bucketsQuery, connectionsQuery } from '@/components/context/queries';
import { ChoiceField, TextField } from '@/components/ui/form/fields';
import { SelectField } from '@/components/ui/form/select-field';
import { SlipNotice } from '@/components/ui/form/slip-notice';
import type { FieldStatus } from '@/components/ui/form/use-schema-form';
import { useAutoPaging } from '@/components/ui/table/paging';
import { type Grant, roles } from '@/lib/model/access';
import { bucketSlip, pathSlip, type Slip } from '@/lib/model/slips';
import { roleLabels } from './labels';

const roleOptions = roles.map((role) => ({ value: role, label: roleLabels[role].label }));

/** No connection is preselected, since submitting the default would grant access to the whole connection. */
export const blankGrant: Grant = { role: 'viewer', connection: '' };

export function whyIncomplete({ connection, bucket, prefix }: Grant): string | undefined {
  if (!connection) return 'Choose a connection.';
  if (prefix && !bucket) return 'Choose the bucket that the prefix is in.';
  return prefix && !prefix.endsWith('/') ? 'End the prefix with a slash.' : undefined;
}

/** A name that begins a known one may be unfinished, so it is questioned only once the field has been left. */
function slipInBucket(typed: string, known: string[], editing: boolean): Slip | undefined {
  return editing && known.some((name) => name.startsWith(typed)) ? undefined : bucketSlip(typed, known);
}

/** The likely prefix ends in a slash, as a grant's must. */
function slipInPrefix({ bucket, prefix = '' }: Grant): Slip | undefined {
  const slip = pathSlip(prefix, { bucket: bucket?.trim() });
  return slip && { ...slip, likely: slip.likely?.replace(/[^/]$/u, '$&/') };
}

export function GrantFields({
  grant,
  status,
  onChange,
}: {
  grant: Grant;
  /** The name and error of each field, in a form that checks them. */
  status?: (field: keyof Grant) => FieldStatus;
  onChange: (grant: Grant) => void;
}): ReactNode {
  const suggestions = useId();
  const { data: connections = [] } = useQuery(connectionsQuery);
  const [editingBucket, setEditingBucket] = useState(false);
  const listing = useInfiniteQuery({ ...bucketsQuery(grant.connection), enabled: grant.connection !== '' });
  useAutoPaging(listing);
  const buckets = listing.data?.map(({ name }) => name);
  // Without the whole list, no name can be called unknown.
  const bucketWarning =
    buckets && !listing.hasNextPage ? slipInBucket(grant.bucket ?? '', buckets, editingBucket) : undefined;
  return (
    <>
      <ChoiceField
        label="Role"
        problem={status?.('role').problem}
        hint={roleLabels[grant.role].meaning}
        options={roleOptions}
        value={grant.role}
        onChange={(role) => onChange({ ...grant, role })}
      />
      <SelectField
        label="Connection"
        {...status?.('connection')}
        options={[
          { value: '', label: 'Choose…' },
          ...connections.map(({ id }) => ({ value: id, label: id })),
        ]}
        value={grant.connection}
        onChange={(connection) => onChange({ ...grant, connection })}
      />
      <div className="grid grid-cols-2 items-start gap-3">
        <TextField
          label="Bucket"
          {...status?.('bucket')}
          placeholder="All buckets"
          list={suggestions}
          onFocus={() => setEditingBucket(true)}
          onBlur={() => setEditingBucket(false)}
          value={grant.bucket ?? ''}
          onChange={(bucket) => onChange({ ...grant, bucket: bucket || undefined })}
        />
        <TextField
          label="Prefix"
          {...status?.('prefix')}
          placeholder="The whole bucket"
          hint="A folder, such as team-a/"
          value={grant.prefix ?? ''}
          onChange={(prefix) => onChange({ ...grant, prefix: prefix || undefined })}
        />
      </div>
      <SlipNotice slip={bucketWarning} onAccept={(bucket) => onChange({ ...grant, bucket })} />
      <SlipNotice
        slip={slipInPrefix(grant)}
        labelOf={(likely) => (likely ? `Use ${likely}` : 'Use the whole bucket')}
        onAccept={(prefix) => onChange({ ...grant, prefix: prefix || undefined })}
      />
      <datalist id={suggestions}>
        {buckets?.map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </>
  );
}
