import { type ReactNode, useState } from 'react';
import { keyLabel } from '@/components/context/key-label';
import { useOpenBucket } from '@/components/context/open-bucket';
import { expecting, type Outcome, useChange } from '@/components/context/use-object-change';
import { FormDialog, type FormDialogProps } from '@/components/ui/overlay/dialog';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import type { AclDocument } from '@/lib/model/schemas/acl';
import type { ObjectRef } from '@/lib/model/schemas/object';
import { AclFields } from './acl-fields';

async function changeAcl(
  params: BucketRef,
  query: ObjectRef,
  seen: { value: AclDocument; revision: string },
  body: AclDocument,
): Promise<Outcome> {
  const { revision } = await api('PUT /connections/{connection}/buckets/{bucket}/acl', {
    params,
    query,
    body,
    condition: expecting(seen),
  });
  return {
    done: `Changed the ACL of ${keyLabel(query.key)}`,
    undo: () => changeAcl(params, query, { value: body, revision }, seen.value),
  };
}

interface AclDialogProps extends Pick<FormDialogProps, 'onClose'> {
  version: ObjectRef;
  seen: { value: AclDocument; revision: string };
}

export function AclDialog({ version, seen, onClose }: AclDialogProps): ReactNode {
  const { bucket } = useOpenBucket();
  const [acl, setAcl] = useState(seen.value);
  return (
    <FormDialog
      title="Edit the ACL"
      description="An ACL changes in place: this makes no new version."
      action="Save"
      mutation={useChange(() => changeAcl(bucket, version, seen, acl), 'form')}
      blockedBy={acl === seen.value ? 'Nothing is changed yet.' : undefined}
      onClose={onClose}
    >
      <AclFields value={acl} onChange={setAcl} />
    </FormDialog>
  );
}
