import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { type ReactNode, useId } from 'react';
import { bucketsQuery, connectionsQuery } from '@/components/context/queries';
import { ChoiceField, TextField } from '@/components/ui/form/fields';
import { SelectField } from '@/components/ui/form/select-field';
import type { FieldStatus } from '@/components/ui/form/use-schema-form';
import { type Grant, roles } from '@/lib/model/access';
import { roleLabels } from './labels';

const roleOptions = roles.map((role) => ({ value: role, label: roleLabels[role].label }));

/** No connection is preselected, since submitting the default would grant access to the whole connection. */
export const blankGrant: Grant = { role: 'viewer', connection: '' };

export function whyIncomplete({ connection, bucket, prefix }: Grant): string | undefined {
  if (!connection) return 'Choose a connection.';
  if (prefix && !bucket) return 'A prefix needs its bucket.';
  return prefix && !prefix.endsWith('/') ? 'End the prefix with a slash.' : undefined;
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
  const { data: buckets } = useInfiniteQuery({
    ...bucketsQuery(grant.connection),
    enabled: grant.connection !== '',
  });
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
          placeholder="Every bucket"
          list={suggestions}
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
      <datalist id={suggestions}>
        {buckets?.map(({ name }) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </>
  );
}
