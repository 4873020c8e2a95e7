import { useMutation, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { keyLabel } from '@/components/context/key-label';
import { useOpenBucket } from '@/components/context/open-bucket';
import { adminSettingsQuery } from '@/components/context/queries';
import { CopyField } from '@/components/ui/form/copy-field';
import { ChoiceField } from '@/components/ui/form/fields';
import { Form } from '@/components/ui/form/form';
import { Dialog } from '@/components/ui/overlay/dialog';
import { Time } from '@/components/ui/time';
import { useNow } from '@/components/ui/use-now';
import { api } from '@/lib/client/api';
import type { ObjectRef } from '@/lib/model/schemas/object';
import { whyAdminSettingsRefuse } from '@/lib/model/share-terms';
import { dayMs, hourMs } from '@/lib/model/time';

const hour = hourMs / 1000;
const lifetimes = [
  { value: hour / 4, label: '15 min' },
  { value: hour, label: '1 hour' },
  { value: 24 * hour, label: '1 day' },
  { value: 7 * 24 * hour, label: '7 days' },
];

export function PresignedLinkDialog({
  object,
  onClose,
}: {
  object: ObjectRef;
  onClose: () => void;
}): ReactNode {
  const { bucket } = useOpenBucket();
  const [expiresIn, setExpiresIn] = useState(hour);
  const rules = useQuery(adminSettingsQuery).data;
  const now = useNow();
  const offered = lifetimes.filter(({ value }) => value * 1000 <= (rules?.maxShareDays ?? Infinity) * dayMs);
  const presign = useMutation({
    mutationFn: () =>
      api('POST /connections/{connection}/buckets/{bucket}/presign', {
        params: bucket,
        body: { method: 'GET', ...object, expiresIn },
      }),
  });
  const what = object.versionId ? 'this version' : 'whatever is current under this name';
  return (
    <Dialog
      title={`Link to ${keyLabel(object.key)}`}
      description={`Anyone who has the link can download ${what}, without signing in. This plain presigned link cannot be revoked before it expires; a share can.`}
      onClose={onClose}
    >
      {presign.data ? (
        <>
          <CopyField label="Download link" value={presign.data.url} autoFocus />
          <p className="text-xs text-muted">
            Expires <Time value={presign.data.expiresAt} exact />
          </p>
        </>
      ) : (
        <Form
          mutation={presign}
          action="Create link"
          blockedBy={rules && whyAdminSettingsRefuse(rules, { hasPassword: false }, now)}
          onCancel={onClose}
        >
          <ChoiceField label="Expires after" options={offered} value={expiresIn} onChange={setExpiresIn} />
        </Form>
      )}
    </Dialog>
  );
}
