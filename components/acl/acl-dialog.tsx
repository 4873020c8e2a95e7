import { type ReactNode, useState } from 'react';
import { useOpenBucket } from '@/components/context/open-bucket';
import { useChange } from '@/components/context/use-object-change';
import { FormDialog, type FormDialogProps } from '@/components/ui/overlay/dialog';
import { changeAcl } from '@/components/versions/object-changes';
import type { AclDocument } from '@/lib/model/schemas/acl';
import type { ObjectRef } from '@/lib/model/schemas/object';
import { AclFields } from './acl-fields';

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
