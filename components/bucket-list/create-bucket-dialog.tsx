import { useMutation, useQueryClient } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { bucketQuery, bucketsQuery, contentsKey } from '@/components/context/queries';
import { CheckField, TextField } from '@/components/ui/form/fields';
import { SelectField } from '@/components/ui/form/select-field';
import { FormDialog } from '@/components/ui/overlay/dialog';
import { folderPath } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { whyBadBucketName } from '@/lib/model/bucket-name';
import type { ConnectionEntry } from '@/lib/model/schemas/connection';
import { type StorageFeature, whyLacking } from '@/lib/model/storage-features';

interface CreateBucketProps {
  /** The connections on which the user can create a bucket. */
  connections: ConnectionEntry[];
  initial: string;
  onClose: () => void;
}

export function CreateBucketDialog({ connections, initial, onClose }: CreateBucketProps): ReactNode {
  const queryClient = useQueryClient();
  const router = useRouter();
  const [connection, setConnection] = useState(initial);
  const [name, setName] = useState('');
  const [versioning, setVersioning] = useState(false);
  const [objectLock, setObjectLock] = useState(false);
  const [cors, setCors] = useState(true);
  const create = useMutation({
    mutationFn: () =>
      api('POST /connections/{connection}/buckets', {
        params: { connection },
        body: { name, versioning: versioning || objectLock, objectLock, cors },
      }),
    onSuccess: () => {
      const bucket = { connection, bucket: name };
      // An earlier bucket of this name may have been deleted outside Strata.
      for (const queryKey of [bucketQuery(bucket).queryKey, contentsKey(bucket)])
        queryClient.removeQueries({ queryKey });
      router.push(folderPath(bucket));
    },
    onSettled: () => queryClient.invalidateQueries({ queryKey: bucketsQuery(connection).queryKey }),
  });
  const server = connections.find(({ id }) => id === connection);
  const whyNot = (feature: StorageFeature): string | undefined =>
    server && whyLacking({ ...server, label: server.providerLabel }, feature);
  const badName = whyBadBucketName(name);
  // While more typing could still make the name valid, no error is shown.
  const showProblem = badName !== undefined && whyBadBucketName(`${name}abc`) !== undefined;
  return (
    <FormDialog
      title={`Create a bucket on ${connection}`}
      mutation={create}
      action="Create bucket"
      blockedBy={badName}
      onClose={onClose}
    >
      <TextField
        label="Name"
        hint="3 to 63 lower-case letters, digits, dots and hyphens."
        problem={showProblem ? badName : undefined}
        value={name}
        onChange={setName}
      />
      {connections.length > 1 && (
        <SelectField
          label="Connection"
          options={connections.map(({ id }) => ({ value: id, label: id }))}
          value={connection}
          onChange={(id) => {
            setConnection(id);
            const lacks = connections.find((other) => other.id === id)?.lacks ?? [];
            if (lacks.includes('versioning')) setVersioning(false);
            if (lacks.includes('object lock')) setObjectLock(false);
          }}
        />
      )}
      <CheckField
        label="Versioning"
        hint="Keeps every version, so that an overwrite or a delete can be undone."
        checked={versioning || objectLock}
        blockedBy={objectLock ? 'A locked bucket always keeps every version.' : whyNot('versioning')}
        onChange={setVersioning}
      />
      <CheckField
        label="Object lock"
        hint="Allows retention and legal holds. It cannot be turned off again."
        checked={objectLock}
        blockedBy={whyNot('object lock')}
        onChange={setObjectLock}
      />
      <CheckField
        label="Upload directly from the browser (adds a CORS rule)"
        hint="Without it, uploads pass through the console."
        checked={cors}
        onChange={setCors}
      />
    </FormDialog>
  );
}
