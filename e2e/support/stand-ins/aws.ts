import { encryption } from './encryption';
import { allowingOnly } from './iam';
import {
  asks,
  errorReply,
  isCopy,
  isDelete,
  isForObject,
  isRead,
  type Layer,
  textIn,
  xmlReply,
} from './layers';
import { staleSettings } from './stale-settings';
import { uploadStartTimes } from './upload-start-times';

/** Tests own the bucket, and Strata is the requester who has to accept the charges. */
function requesterPays(): Layer {
  const buckets = new Set<string>();
  return (call, next) => {
    if (call.method === 'PUT' && asks(call, 'requestPayment')) {
      if (textIn(call.xml, 'Payer') === 'Requester') buckets.add(call.bucket);
      return xmlReply('');
    }
    const accepts =
      (call.headers['x-amz-request-payer'] ?? call.query.get('x-amz-request-payer')) === 'requester';
    const mustPay = buckets.has(call.bucket) && !call.isFromTest && call.method !== 'OPTIONS';
    return mustPay && !accepts ? errorReply(403, 'AccessDenied') : next();
  };
}

/** Retention without a date. The store knows neither an object's event hold nor a bucket's default one. */
function eventHolds(): Layer {
  const documents = new Map<string, string>();
  return async (call, next, store) => {
    const isDefault = asks(call, 'object-lock');
    const isHoldable = asks(call, 'retention') || (isDelete(call) && asks(call, 'versionId'));
    if (!isDefault && !isHoldable) return next();
    const place = isDefault ? call.bucket : `${call.bucket}/${call.key}?${call.query.get('versionId')}`;
    if (call.method === 'GET' && documents.has(place)) return xmlReply(documents.get(place));
    if (call.method === 'DELETE' && documents.has(place)) return errorReply(403, 'AccessDenied');
    if (call.method !== 'PUT') return next();
    if (/<DefaultEventHold>|<EventHold>ON/.test(call.xml)) {
      await store.getObjectLockConfiguration({ Bucket: call.bucket });
      documents.set(place, call.xml);
      return xmlReply('');
    }
    documents.delete(place);
    return next();
  };
}

/** A test gives an object this metadata to make it one that Intelligent-Tiering has moved to an archive tier. */
export const tieredToArchive = {
  StorageClass: 'INTELLIGENT_TIERING',
  Metadata: { tier: 'archive' },
} as const;

function intelligentTiering(): Layer {
  const archived = new Map<string, { restoring: boolean }>();
  return async (call, next) => {
    const place = isCopy(call)
      ? decodeURIComponent(call.headers['x-amz-copy-source'].split('?')[0])
      : `${call.bucket}/${call.key}`;
    if (call.headers['x-amz-meta-tier'] === 'archive' && !isCopy(call))
      archived.set(place, { restoring: false });
    const state = archived.get(place);
    if (state && asks(call, 'restore')) {
      if (textIn(call.xml, 'Days'))
        return errorReply(400, 'InvalidArgument', 'Intelligent-Tiering takes no days.');
      state.restoring = true;
      return xmlReply('', 202);
    }
    if (!state || !isForObject(call) || !(isRead(call) || isCopy(call))) return next();
    if (call.method !== 'HEAD') return errorReply(403, 'InvalidObjectState');
    const reply = await next();
    reply.headers['x-amz-archive-status'] = 'ARCHIVE_ACCESS';
    if (state.restoring) reply.headers['x-amz-restore'] = 'ongoing-request="true"';
    return reply;
  };
}

/** Without `s3:ListBucket` on the whole bucket, a missing key is a 403. Strata's keys are like that in these buckets. */
export const limitedKeys = { mayListPrefixes: 'prefix-only-', mayNotList: 'no-listing-' };

const hidingMissingKeys: Layer = async (call, next) => {
  if (call.isFromTest || !Object.values(limitedKeys).some((start) => call.bucket.startsWith(start)))
    return next();
  if (asks(call, 'list-type', 'versions') && call.bucket.startsWith(limitedKeys.mayNotList))
    return errorReply(403, 'AccessDenied');
  const reply = await next();
  return isRead(call) && isForObject(call) && reply.status === 404 ? errorReply(403, 'AccessDenied') : reply;
};

export const awsLayers = (role = 'manager'): Layer[] => [
  allowingOnly(role),
  requesterPays(),
  hidingMissingKeys,
  // The second read shows a change, and the third is older than the second.
  staleSettings((earlierReads) => earlierReads === 0 || earlierReads === 2),
  eventHolds(),
  intelligentTiering(),
  encryption({ byDefault: 'AES256', kms: true }),
  uploadStartTimes(),
];
