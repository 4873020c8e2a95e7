/** The features that a preset can declare its server to lack. Strata does not offer those. */
export const storageFeatures = [
  'versioning',
  'object lock',
  'object tags',
  'object ACLs',
  'storage classes',
  'encryption',
] as const;
export type StorageFeature = (typeof storageFeatures)[number];
