import type { Bucket } from '@/lib/local-store/disk/buckets';
import type { Store } from '@/lib/local-store/disk/store';
import { owner, requestedAcl } from '@/lib/local-store/rules/acl';
import { ownerships } from '@/lib/local-store/rules/bucket-access';
import { S3Error } from '@/lib/local-store/s3-error';
import type { Reply } from '@/lib/local-store/wire/reply';
import { isTrue, wholeNumber } from '@/lib/local-store/wire/request';
import { writeXml } from '@/lib/local-store/wire/write-xml';
import { whyBadBucketName } from '@/lib/model/bucket-name';
import { checkAcl } from '../acl-settings';
import type { Call } from '../call';
import { fromToken, toToken } from './continuation-token';

const maxBuckets = 10_000;

export function listBuckets({ store, query }: Call): Reply {
  const limit = wholeNumber(query, 'max-buckets') ?? maxBuckets;
  if (limit < 1 || limit > maxBuckets)
    throw new S3Error('InvalidArgument', 'max-buckets must be 1 to 10000.');
  const after = fromToken(query.get('continuation-token') ?? '');
  const found = store.buckets.list(query.get('prefix') ?? '', after, query.get('bucket-region'), limit + 1);
  const page = found.slice(0, limit);
  const last = found.length > limit ? page.at(-1) : undefined;
  const describe = (bucket: Bucket) => ({
    Name: bucket.name,
    CreationDate: new Date(bucket.created),
    BucketRegion: regionOf(store, bucket),
  });
  return {
    xml: writeXml('ListAllMyBucketsResult', {
      Owner: owner,
      Buckets: { Bucket: page.map(describe) },
      ContinuationToken: last && toToken(last.name),
      Prefix: query.get('prefix'),
    }),
  };
}

export async function createBucket({ store, bucketName, headers, payload }: Call): Promise<Reply> {
  const reason = whyBadBucketName(bucketName);
  if (reason) throw new S3Error('InvalidBucketName', reason);
  const acl = requestedAcl(headers);
  const asked = headers.get('x-amz-object-ownership');
  const ownership = ownerships.find((name) => name === asked);
  if (ownership !== asked)
    throw new S3Error('InvalidArgument', `x-amz-object-ownership must be one of ${ownerships.join(', ')}.`);
  const locked = isTrue(headers, 'x-amz-bucket-object-lock-enabled');
  const configuration = await payload.xml('CreateBucketConfiguration');
  const location = configuration.allowing('LocationConstraint').text('LocationConstraint');
  if (location && !/^[\w-]{1,63}$/.test(location)) {
    throw new S3Error('InvalidArgument', 'LocationConstraint is not the name of a region.');
  }
  await store.commit(() => {
    const existing = store.buckets.find(bucketName);
    if (existing) {
      // In us-east-1 alone, S3 lets the owner create a bucket again, and resets its ACL.
      if (regionOf(store, existing) === 'us-east-1' && !location && !locked && !ownership) {
        checkAcl(store, existing, acl);
        return acl ? store.buckets.set(existing, 'acl', acl) : store.buckets.unset(existing, 'acl');
      }
      throw new S3Error('BucketAlreadyOwnedByYou', `You already have a bucket named ${bucketName}.`);
    }
    const bucket = store.buckets.create(bucketName);
    if (location) store.buckets.set(bucket, 'location', location);
    if (ownership) store.buckets.set(bucket, 'ownership', ownership);
    checkAcl(store, bucket, acl);
    if (acl) store.buckets.set(bucket, 'acl', acl);
    if (locked) {
      store.buckets.set(bucket, 'versioning', 'Enabled');
      store.buckets.set(bucket, 'object-lock', {});
    }
  });
  return { headers: { location: `/${bucketName}` } };
}

export function headBucket({ store, bucketName }: Call): Reply {
  return { headers: { 'x-amz-bucket-region': regionOf(store, store.buckets.require(bucketName)) } };
}

export function getBucketLocation({ store, bucketName }: Call): Reply {
  const region = regionOf(store, store.buckets.require(bucketName));
  return { xml: writeXml('LocationConstraint', region === 'us-east-1' ? '' : region) };
}

export async function deleteBucket({ store, bucketName }: Call): Promise<Reply> {
  await store.commit(() => {
    const bucket = store.buckets.require(bucketName);
    if (store.versions.hasAny(bucket)) {
      throw new S3Error('BucketNotEmpty', 'The bucket still holds objects, versions or delete markers.');
    }
    store.buckets.remove(bucket);
  });
  return { status: 204 };
}

function regionOf(store: Store, bucket: Bucket): string {
  return store.buckets.setting(bucket, 'location') ?? 'us-east-1';
}
