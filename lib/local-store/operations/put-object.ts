import { checksumHeaders } from '@/lib/local-store/rules/checksums';
import { quoteEtag } from '@/lib/local-store/rules/conditions';
import { requestedDetails, requestedStorageClass } from '@/lib/local-store/rules/object-details';
import type { Reply } from '@/lib/local-store/wire/reply';
import { expirationHeader } from './bucket-lifecycle';
import type { Call } from './call';
import { checkWrite, requireDigestIfRetained, writeObject } from './write-object';

export async function putObject(call: Call): Promise<Reply> {
  const details = requestedDetails(call.headers);
  const storageClass = requestedStorageClass(call.headers);
  requireDigestIfRetained(call, checkWrite(call, details), details);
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
