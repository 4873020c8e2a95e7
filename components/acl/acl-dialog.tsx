import { type ReactNode, useState } from 'react';
import { keyLabel } from '@/components/context/key-label';
import { useOpenBucket } from '@/components/context/open-bucket';
import { type ChangeResult, conditionFor, useObjectChange } from '@/components/context/use-object-change';
import { FormDialog, type FormDialogProps } from '@/components/ui/overlay/dialog';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import type { AclDocument } from '@/lib/model/schemas/acl';
import type { ObjectRef } from '@/lib/model/schemas/object';
import { AclFields } from './acl-fields';

async function changeAcl(
  params: BucketRef,
  query: ObjectRef,
  original: { value: AclDocument; revision: string },
  body: AclDocument,
): Promise<ChangeResult> {
  const { revision } = await api('PUT /connections/{connection}/buckets/{bucket}/acl', {
    params,
    query,
    body,
    condition: conditionFor(original),
  });
  return {
    done: `Changed the ACL of ${keyLabel(query.key)}`,
    undo: () => changeAcl(params, query, { value: body, revision }, original.value),
  };
}

interface AclDialogProps extends Pick<FormDialogProps, 'onClose'> {
  version: ObjectRef;
  original: { value: AclDocument; revision: string };
}

export function AclDialog({ version, original, onClose }: AclDialogProps): ReactNode {
  const { bucket } = useOpenBucket();
  const [acl, setAcl] = useState(original.value);
  return (
    <FormDialog
      title="Edit the ACL"
      description="An ACL changes in place: this makes no new version."
      action="Save"
      mutation={useObjectChange(() => changeAcl(bucket, version, original, acl), 'form')}
      blockedBy={acl === original.value ? 'Nothing has been changed yet.' : undefined}
      onClose={onClose}
    >
      <AclFields value={acl} onChange={setAcl} />
    </FormDialog>
  );
}
