import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useOpenBucket } from '@/components/context/open-bucket';
import { CopyField } from '@/components/ui/form/copy-field';
import { ChoiceField } from '@/components/ui/form/fields';
import { Form } from '@/components/ui/form/form';
import { Time } from '@/components/ui/time';
import { useNow } from '@/components/ui/use-now';
import { api } from '@/lib/client/api';
import type { AdminSettings } from '@/lib/model/schemas/admin-settings';
import type { ObjectRef } from '@/lib/model/schemas/object';
import { whyAdminSettingsRefuse } from '@/lib/model/sharing/share-terms';
import { dayMs, hourMs } from '@/lib/model/time';

const hour = hourMs / 1000;
const lifetimes = [
  { value: hour / 4, label: '15 min' },
  { value: hour, label: '1 hour' },
  { value: 24 * hour, label: '1 day' },
  { value: 7 * 24 * hour, label: '7 days' },
];

interface PresignedLinkProps {
  object: ObjectRef;
  rules: AdminSettings;
  /** The choice of the kind of link, which is shown until the link is made. */
  children: ReactNode;
  onClose: () => void;
}

export function PresignedLinkForm({ object, rules, children, onClose }: PresignedLinkProps): ReactNode {
  const { bucket } = useOpenBucket();
  const [expiresIn, setExpiresIn] = useState(hour);
  const now = useNow();
  const offered = lifetimes.filter(({ value }) => value * 1000 <= (rules.maxShareDays ?? Infinity) * dayMs);
  const presign = useMutation({
    mutationFn: () =>
      api('POST /connections/{connection}/buckets/{bucket}/presign', {
        params: bucket,
        body: { method: 'GET', ...object, expiresIn },
      }),
  });
  if (presign.data)
    return (
      <>
        <CopyField label="Download link" value={presign.data.url} autoFocus copyOnMount />
        <p className="text-xs text-muted">
          It works until <Time value={presign.data.expiresAt} exact />, and cannot be revoked.
        </p>
      </>
    );
  return (
    <>
      {children}
      <Form
        mutation={presign}
        action="Create and copy link"
        blockedBy={whyAdminSettingsRefuse(rules, { hasPassword: false }, now)}
        onCancel={onClose}
      >
        <ChoiceField label="Expires after" options={offered} value={expiresIn} onChange={setExpiresIn} />
      </Form>
    </>
  );
}
