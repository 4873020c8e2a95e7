import type { BucketDetails } from '@/lib/model/schemas/bucket';

interface LabelWithMeaning {
  label: string;
  meaning: string;
}

export const versioningLabels: Record<BucketDetails['versioning'], LabelWithMeaning> = {
  enabled: {
    label: 'Versioned',
    meaning: 'Every version is kept, so an overwrite or a delete can be undone.',
  },
  off: {
    label: 'Not versioned',
    meaning: 'Versioning is off, so what is replaced or deleted is gone for good.',
  },
  suspended: {
    label: 'Versioning suspended',
    meaning:
      'Versioning is suspended. Earlier versions stay, but whatever was written without versioning is gone for good once it is replaced or deleted.',
  },
  denied: {
    label: 'Versioning unknown',
    meaning:
      'Storage will not say whether this bucket keeps versions, so what is replaced or deleted may be gone for good.',
  },
  unknown: {
    label: 'Versioning unknown',
    meaning:
      'Storage failed to say whether this bucket keeps versions, so replacing or deleting may be permanent.',
  },
  unsupported: {
    label: 'No versioning',
    meaning: 'This server keeps no versions, so what is replaced or deleted is gone for good.',
  },
};

const withoutUndo = {
  label: 'No undo',
  meaning:
    'Strata cannot undo or rewind on this service, so treat every overwrite and delete as permanent. If storage keeps older versions, an object’s history lists them.',
};

export function versioningLabel({ versioning, mayKeepVersions }: BucketDetails): LabelWithMeaning {
  return mayKeepVersions && versioning === 'unsupported' ? withoutUndo : versioningLabels[versioning];
}

export const objectLockLabels: Record<BucketDetails['objectLock'], LabelWithMeaning> = {
  enabled: {
    label: 'Object lock',
    meaning: 'Retention or a legal hold can keep any version from being deleted.',
  },
  off: {
    label: 'No object lock',
    meaning: 'This bucket has no object lock, so its versions cannot be retained or held.',
  },
  denied: {
    label: 'Object lock unknown',
    meaning: 'Storage will not say whether this bucket has object lock.',
  },
  unknown: {
    label: 'Object lock unknown',
    meaning: 'Storage failed to say whether this bucket has object lock.',
  },
  unsupported: { label: 'No object lock', meaning: 'This server has no object lock.' },
};

export const retentionModeLabels = { GOVERNANCE: 'Governance', COMPLIANCE: 'Compliance' };

export const guardLabels: Record<BucketDetails['guard'], LabelWithMeaning> = {
  atomic: {
    label: 'Atomic writes',
    meaning: 'Storage itself refuses a write if the object changed after it was read, whoever changed it.',
  },
  checked: {
    label: 'Checked writes',
    meaning:
      'Strata compares just before each write and looks at the history after it. If another program wrote in that instant, you are told and both versions are kept.',
  },
  'console-only': {
    label: 'Console-only guard',
    meaning:
      'People in Strata cannot overwrite each other, but a write by another program in the very last instant can be lost.',
  },
};

/** Why replacing or deleting the current object cannot be undone. */
export function whyPermanent(details: BucketDetails): string | undefined {
  return details.versioning === 'enabled' ? undefined : versioningLabel(details).meaning;
}

export function whyNoHistory({ versioning, mayKeepVersions }: BucketDetails): string | undefined {
  if (mayKeepVersions && versioning === 'unsupported') return withoutUndo.meaning;
  const noHistory = 'This bucket keeps no versions, so it has no past to go back to.';
  if (versioning === 'off') return `${noHistory} Versioning is turned on in Bucket settings.`;
  return versioning === 'unsupported' ? noHistory : undefined;
}

export function whyNoLock({ objectLock }: BucketDetails): string | undefined {
  return objectLock === 'off' || objectLock === 'unsupported'
    ? objectLockLabels[objectLock].meaning
    : undefined;
}
