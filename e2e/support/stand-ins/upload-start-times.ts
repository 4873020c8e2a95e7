import type { S3 } from '@aws-sdk/client-s3';
import {
  asks,
  type Call,
  errorReply,
  hasHeader,
  isCompletion,
  isDelete,
  isForObject,
  isRead,
  isWrite,
  type Layer,
  textIn,
} from './layers';

interface Upload {
  place: string;
  startedAt: Date;
  /** The versions and markers that the key has been given since the upload began, oldest first. */
  later: { versionId: string; isMarker: boolean; time: Date }[];
}

/**
 * On Amazon S3 a multipart version takes its time, and its place in the history, from the start of the upload. The
 * store can only add on top, so each later entry is written again above it, and is then shown with its old id and time.
 */
export function uploadStartTimes(): Layer {
  const uploads = new Map<string, Upload>();
  const storedIds = new Map<string, string>();
  const times = new Map<string, Date>();

  async function moveOnTop(
    store: S3,
    { bucket: Bucket, key: Key }: Call,
    { versionId, isMarker, time }: Upload['later'][0],
  ) {
    const VersionId = storedIds.get(versionId) ?? versionId;
    const CopySource = `${Bucket}/${encodeURIComponent(Key)}?versionId=${VersionId}`;
    const shownTime = isMarker ? time : (await store.headObject({ Bucket, Key, VersionId })).LastModified;
    const made = await (isMarker
      ? store.deleteObject({ Bucket, Key })
      : store.copyObject({ Bucket, Key, CopySource }));
    await store.deleteObject({ Bucket, Key, VersionId });
    storedIds.set(versionId, made.VersionId);
    if (!times.has(versionId)) times.set(versionId, shownTime);
  }

  const toStored = (text: string) =>
    [...storedIds].reduce((sum, [shown, stored]) => sum.replaceAll(shown, stored), text);
  const toShown = (text: string) =>
    [...storedIds].reduce((sum, [shown, stored]) => sum.replaceAll(stored, shown), text);

  return async (call, next, store) => {
    const { query, headers } = call;
    const place = `${call.bucket}/${call.key}`;
    const removedId = isDelete(call) ? query.get('versionId') : null;
    for (const name of ['versionId', 'version-id-marker'])
      if (query.has(name)) query.set(name, toStored(query.get(name)));
    if (headers['x-amz-copy-source']) headers['x-amz-copy-source'] = toStored(headers['x-amz-copy-source']);

    const upload = isCompletion(call) ? uploads.get(query.get('uploadId')) : undefined;
    // A delete since the start makes a condition true again, but Amazon S3 then demands a new upload.
    if (upload?.later.at(-1)?.isMarker && hasHeader('if-none-match')(call)) {
      await store.abortMultipartUpload({
        Bucket: call.bucket,
        Key: call.key,
        UploadId: query.get('uploadId'),
      });
      uploads.delete(query.get('uploadId'));
      return errorReply(409, 'ConditionalRequestConflict');
    }

    const reply = await next();
    if (reply.status >= 300) return reply;
    const versionId = reply.headers['x-amz-version-id'] && toShown(reply.headers['x-amz-version-id']);
    const hasOwnId = versionId && versionId !== 'null';
    if (call.method === 'POST' && asks(call, 'uploads'))
      uploads.set(textIn(reply.xml, 'UploadId'), { place, startedAt: new Date(), later: [] });
    if (upload) uploads.delete(query.get('uploadId'));
    if (upload && hasOwnId) {
      times.set(versionId, upload.startedAt);
      for (const entry of upload.later) await moveOnTop(store, call, entry);
    }
    for (const other of hasOwnId && (isWrite(call) || isDelete(call)) ? uploads.values() : []) {
      const time = upload?.startedAt ?? new Date();
      if (other.place !== place) continue;
      if (removedId) other.later = other.later.filter((entry) => entry.versionId !== removedId);
      else if (time >= other.startedAt) other.later.push({ versionId, isMarker: isDelete(call), time });
    }

    if (versionId) reply.headers['x-amz-version-id'] = versionId;
    if (isRead(call) && isForObject(call) && times.has(versionId))
      reply.headers['last-modified'] = times.get(versionId).toUTCString();
    if (!asks(call, 'versions')) return reply;
    const xml = toShown(reply.xml).replace(/<(Version|DeleteMarker)>.*?<\/\1>/gs, (entry) => {
      const time = times.get(textIn(entry, 'VersionId'));
      return time ? entry.replace(/(?<=<LastModified>)[^<]*/, time.toISOString()) : entry;
    });
    return { ...reply, xml };
  };
}
