import type { S3 } from '@aws-sdk/client-s3';

/** What a storage server may lack. Each one has a check in refusals.ts and a row in docs/providers.md. */
export const features = [
  'versioning',
  'unversioned buckets',
  'object lock',
  'object tags',
  'object ACLs',
  'storage classes',
  'encryption',
  'customer keys',
  'CORS rules',
  'bucket policy',
  'lifecycle',
  'bucket tags',
  'bucket ACL',
  'public access block',
] as const;
export type Feature = (typeof features)[number];

/** Ends a test that needs a feature which its back end declares that it lacks. The refusal is checked instead. */
export class Lacking extends Error {
  name = 'Lacking';

  constructor(
    readonly feature: Feature,
    readonly checkRefusal: () => Promise<void>,
  ) {
    super(`This back end has no ${feature}. A feature can be needed inside a test, but not in a hook.`);
  }
}

const byCommand: [RegExp, Feature][] = [
  [/^(PutBucketVersioning|ListObjectVersions)/, 'versioning'],
  [/ObjectLockConfiguration|ObjectRetention|ObjectLegalHold/, 'object lock'],
  [/ObjectTagging/, 'object tags'],
  [/ObjectAcl/, 'object ACLs'],
  [/BucketEncryption/, 'encryption'],
  [/BucketCors/, 'CORS rules'],
  [/BucketPolicy/, 'bucket policy'],
  [/BucketLifecycle/, 'lifecycle'],
  [/BucketTagging/, 'bucket tags'],
  [/BucketAcl/, 'bucket ACL'],
  [/PublicAccessBlock/, 'public access block'],
];

const byField: Record<string, Feature> = {
  ObjectLockEnabledForBucket: 'object lock',
  Tagging: 'object tags',
  ACL: 'object ACLs',
  StorageClass: 'storage classes',
  ServerSideEncryption: 'encryption',
};

/** Makes a test's own requests say which features the test needs, so that most tests need no declaration. */
export function watchNeeds(s3: S3, needs: (...features: Feature[]) => void) {
  s3.middlewareStack.add(
    (next, { commandName }) =>
      (call) => {
        const named = byCommand.filter(([pattern]) => pattern.test(commandName));
        if (call.input['VersioningConfiguration']?.Status === 'Suspended') needs('unversioned buckets');
        const given = Object.entries(byField).filter(
          ([field]) => call.input[field] && call.input[field] !== 'STANDARD',
        );
        needs(...(named.length > 0 ? named : given).map(([, feature]) => feature));
        return next(call);
      },
    { step: 'initialize' },
  );
  return s3;
}
