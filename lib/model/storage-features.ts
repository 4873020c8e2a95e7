/** The features that a preset can declare its server to lack. Strata does not offer those. */
export const storageFeatures = [
  'versioning',
  'object lock',
  'object tags',
  'object ACLs',
  'bucket ACL',
  'storage classes',
  'encryption',
] as const;
export type StorageFeature = (typeof storageFeatures)[number];

interface Server {
  label: string;
  lacks: readonly StorageFeature[];
  mayKeepVersions?: boolean;
}

export function whyLacking(
  { label, lacks, mayKeepVersions }: Server,
  feature: StorageFeature,
): string | undefined {
  if (feature === 'versioning' && mayKeepVersions)
    return `Strata does not support turning versioning on or off in ${label}. Use that service’s own console.`;
  return lacks.includes(feature) ? `${label} has no ${feature}.` : undefined;
}
