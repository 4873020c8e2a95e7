import type { Bucket } from '@/lib/local-store/disk/buckets';
import { checkDeleteCondition } from '@/lib/local-store/rules/conditions';
import { whyUndeletable } from '@/lib/local-store/rules/object-lock';
import { S3Error } from '@/lib/local-store/s3-error';
import { malformedXml, type XmlElement } from '@/lib/local-store/wire/read-xml';
import type { Reply } from '@/lib/local-store/wire/reply';
import { checkKeyLength } from '@/lib/local-store/wire/request';
import { writeXml, type XmlFields } from '@/lib/local-store/wire/write-xml';
import type { Call } from '../call';

interface Target {
  key: string;
  versionId: string | undefined;
  etag: string | undefined;
}

export async function deleteObject(call: Call): Promise<Reply> {
  const { store, bucketName, key, query, headers } = call;
  const target = { key, versionId: query.get('versionId'), etag: headers.get('if-match') };
  const markerId = await store.commit(() => deleteOne(call, store.buckets.require(bucketName), target));
  return {
    status: 204,
    headers: { 'x-amz-delete-marker': markerId && 'true', 'x-amz-version-id': markerId ?? target.versionId },
  };
}

export async function deleteObjects(call: Call): Promise<Reply> {
  const { store, bucketName, payload } = call;
  store.buckets.require(bucketName);
  payload.requireDigest('DeleteObjects');
  // Room for 1,000 keys of the greatest length with every character escaped.
  const document = (await payload.xml('Delete', { limit: 7 * 1024 ** 2 })).allowing('Object', 'Quiet');
  const targets = document.all('Object').map(readTarget);
  if (targets.length < 1 || targets.length > 1000) throw malformedXml('It must name 1 to 1,000 objects.');
  const quiet = document.text('Quiet')?.trim() === 'true';

  function attempt(bucket: Bucket, target: Target): XmlFields {
    const named = { Key: target.key, VersionId: target.versionId };
    try {
      call.gate.admit({ key: target.key, versionId: target.versionId, headers: { 'if-match': target.etag } });
      const markerId = deleteOne(call, bucket, target);
      return quiet
        ? {}
        : { Deleted: { ...named, DeleteMarker: markerId && 'true', DeleteMarkerVersionId: markerId } };
    } catch (error) {
      if (!(error instanceof S3Error)) throw error;
      return { Error: { ...named, Code: error.code, Message: error.message } };
    }
  }

  const results = await store.commit(() => {
    const bucket = store.buckets.require(bucketName);
    return targets.map((target) => attempt(bucket, target));
  });
  return { xml: writeXml('DeleteResult', ...results) };
}

function readTarget(element: XmlElement): Target {
  const key = element.allowing('Key', 'VersionId', 'ETag').required('Key');
  if (!key) throw malformedXml('A Key is empty.');
  return { key, versionId: element.text('VersionId'), etag: element.text('ETag') };
}

/** Returns the id of the delete marker that it added or removed, if any. It refuses before it changes anything. */
function deleteOne(
  { store, gate }: Call,
  bucket: Bucket,
  { key, versionId, etag }: Target,
): string | undefined {
  checkKeyLength(key);
  if (etag !== undefined) checkDeleteCondition(etag, store.versions.find(bucket, key));
  const versioning = store.buckets.setting(bucket, 'versioning');
  if (versionId === undefined && versioning) {
    return store.versions.add(bucket, key, 'marker', versioning === 'Enabled').id;
  }
  const version = store.versions.find(bucket, key, versionId);
  if (!version) return undefined;
  const reason = whyUndeletable(version.details, gate.bypassesGovernance({ key, versionId }), Date.now());
  if (reason) throw new S3Error('AccessDenied', reason);
  store.versions.remove(bucket, version);
  return version.marker ? version.id : undefined;
}
