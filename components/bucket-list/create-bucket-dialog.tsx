import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { bucketsQuery, connectionsQuery } from '@/components/context/queries';
import { CheckField, TextField } from '@/components/ui/form/fields';
import { FormDialog } from '@/components/ui/overlay/dialog';
import { api } from '@/lib/client/api';
import { whyBadBucketName } from '@/lib/model/bucket-name';
import { type StorageFeature, whyLacking } from '@/lib/model/storage-features';

interface CreateBucketProps {
  connection: string;
  onCreated: (name: string) => void;
  onClose: () => void;
}

export function CreateBucketDialog({ connection, onCreated, onClose }: CreateBucketProps): ReactNode {
  const queryClient = useQueryClient();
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
    onSuccess: () => onCreated(name),
    onSettled: () => queryClient.invalidateQueries({ queryKey: bucketsQuery(connection).queryKey }),
  });
  const server = useQuery(connectionsQuery).data?.find(({ id }) => id === connection);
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
        label="Upload straight from the browser (adds a CORS rule)"
        hint="Without it, uploads pass through the console."
        checked={cors}
        onChange={setCors}
      />
    </FormDialog>
  );
}
