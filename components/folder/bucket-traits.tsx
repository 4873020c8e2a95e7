import { History, Info, Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMe } from '@/components/context/current-user';
import { objectLockLabels, versioningLabel } from '@/components/context/labels';
import { useOpenBucket } from '@/components/context/open-bucket';
import { Badge } from '@/components/ui/badge';
import { Popover } from '@/components/ui/overlay/popover';
import { periodText } from '@/lib/model/objects/lock';
import type { BucketDetails } from '@/lib/model/schemas/bucket';

function defaultRetentionText({ defaultRetention: rule }: BucketDetails): string {
  if (!rule) return '';
  const retention = `${rule.mode.toLowerCase()} retention for ${periodText(rule.eventHold ?? rule)}`;
  return ` Each new version is under ${rule.eventHold ? 'an event hold until it is released, and then under ' : ''}${retention}.`;
}

const codeText = (code: string | undefined): string => (code ? ` Storage answered with ${code}.` : '');

/** Badges for the bucket's versioning and object lock, with a popover that explains them. */
export function BucketTraits(): ReactNode {
  const { bucket, details } = useOpenBucket();
  const { access } = useMe();
  const versioning = versioningLabel(details);
  const lock = objectLockLabels[details.objectLock];
  const traits = [
    { ...versioning, meaning: versioning.meaning + codeText(details.codes.versioning), Icon: History },
    {
      ...lock,
      meaning: lock.meaning + codeText(details.codes.objectLock) + defaultRetentionText(details),
      Icon: Lock,
    },
  ];
  const trigger = (
    <button
      type="button"
      className="-mx-1 flex min-h-7 flex-wrap items-center gap-1.5 rounded-[5px] px-1 hover:bg-hover"
    >
      <Badge tone={details.versioning === 'enabled' ? 'accent' : 'notice'}>{versioning.label}</Badge>
      {details.objectLock === 'enabled' && <Badge>{lock.label}</Badge>}
      {access.readOnly.includes(bucket.connection) && <Badge tone="notice">Read-only</Badge>}
      <Info className="size-3.5 text-muted" />
    </button>
  );
  return (
    <Popover label="Versioning and object lock" trigger={trigger}>
      <ul className="grid gap-3.5 text-[13px] leading-5">
        {traits.map(({ label, meaning, Icon }) => (
          <li key={label} className="flex gap-2.5">
            <Icon className="mt-0.5 text-muted" />
            <p className="text-secondary">
              <strong className="block font-medium text-content">{label}</strong>
              {meaning}
            </p>
          </li>
        ))}
      </ul>
    </Popover>
  );
}
