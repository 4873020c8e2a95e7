import { checksumHeaders } from '@/lib/local-store/rules/checksums';
import { quoteEtag } from '@/lib/local-store/rules/conditions';
import { requestedDetails, requestedStorageClass } from '@/lib/local-store/rules/object-details';
import type { Reply } from '@/lib/local-store/wire/reply';
import type { Call } from '../call';
import { expirationHeader } from './lifecycle-headers';
import { checkWrite, requireDigestIfRetained, writeObject } from './write-object';

export async function putObject(call: Call): Promise<Reply> {
  const details = requestedDetails(call.headers);
  const storageClass = requestedStorageClass(call.headers);
  const bucket = checkWrite(call, details);
  requireDigestIfRetained(call, bucket, details);
  const replaced = call.store.versions.find(bucket, call.key, 'null')?.size ?? 0;
  call.store.quota.checkAhead((call.payload.declaredLength() ?? 0) - replaced);
  const { blob, checksum } = await call.payload.save(call.pins);
  const content = { etag: blob.md5, storageClass, details: { ...details, checksum }, segments: [blob] };
  const written = await call.store.commit(() => writeObject(call, content));
  return {
    headers: {
      etag: quoteEtag(blob.md5),
      'x-amz-version-id': written.shownId,
      ...expirationHeader(call, written),
      ...checksumHeaders(checksum),
    },
  };
}
