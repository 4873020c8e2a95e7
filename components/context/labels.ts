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
    meaning: 'Versioning is off, so overwrites and deletes are permanent.',
  },
  suspended: {
    label: 'Versioning suspended',
    meaning:
      'Versioning is suspended. Earlier versions are kept, but overwriting or deleting an object that was written without versioning is permanent.',
  },
  denied: {
    label: 'Versioning unknown',
    meaning: 'Storage denied access to the versioning setting, so overwrites and deletes may be permanent.',
  },
  unknown: {
    label: 'Versioning unknown',
    meaning: 'The versioning setting could not be read, so overwrites and deletes may be permanent.',
  },
  unsupported: {
    label: 'No versioning',
    meaning: 'This server keeps no versions, so overwrites and deletes are permanent.',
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
    meaning: 'Storage denied access to the object lock setting.',
  },
  unknown: {
    label: 'Object lock unknown',
    meaning: 'The object lock setting could not be read.',
  },
  unsupported: { label: 'No object lock', meaning: 'This server has no object lock.' },
};

export const retentionModeLabels = { GOVERNANCE: 'Governance', COMPLIANCE: 'Compliance' };

export const guardLabels: Record<BucketDetails['guard'], LabelWithMeaning> = {
  atomic: {
    label: 'Enforced by storage',
    meaning: 'Storage itself refuses a write if the object changed after it was read, whoever changed it.',
  },
  checked: {
    label: 'Checked by Strata',
    meaning:
      'Strata checks the object before and after each write, and if another program wrote at the same moment, it tells you and both versions are kept.',
  },
  'console-only': {
    label: 'Only between Strata users',
    meaning:
      'Strata users cannot overwrite each other’s changes, but a write that another program makes at the same moment can be lost.',
  },
};

/** Why replacing or deleting the current object cannot be undone. */
export function whyPermanent(details: BucketDetails): string | undefined {
  return details.versioning === 'enabled' ? undefined : versioningLabel(details).meaning;
}

export function whyNoHistory({ versioning, mayKeepVersions }: BucketDetails): string | undefined {
  if (mayKeepVersions && versioning === 'unsupported') return withoutUndo.meaning;
  const noHistory = 'This bucket keeps no versions, so there is no earlier state to go back to.';
  if (versioning === 'off') return `${noHistory} You can turn on versioning in the Settings tab.`;
  return versioning === 'unsupported' ? noHistory : undefined;
}

export function whyNoLock({ objectLock }: BucketDetails): string | undefined {
  return objectLock === 'off' || objectLock === 'unsupported'
    ? objectLockLabels[objectLock].meaning
    : undefined;
}
