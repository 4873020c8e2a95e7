import type { ReplyHeaders } from '@/lib/local-store/wire/reply';
import { uriEncode } from '@/lib/local-store/wire/uri';
import { abortOf, scheduleOf } from '@/lib/model/lifecycle/schedule';
import type { Call } from '../call';
import type { Found } from '../find-object';

/** As on AWS, only a current version says when it expires. */
export function expirationHeader({ store }: Call, { bucket, version }: Found): ReplyHeaders {
  const lifecycle = version.latest && store.buckets.setting(bucket, 'lifecycle');
  if (!lifecycle) return {};
  const { key, size, modified, details } = version;
  const step = scheduleOf(lifecycle, { key, size, modified, tags: details.tags }).find(
    ({ action }) => action === 'expire',
  );
  const id = uriEncode(step?.rule.ID ?? '');
  return { 'x-amz-expiration': step && `expiry-date="${new Date(step.at).toUTCString()}", rule-id="${id}"` };
}

export function abortHeaders({ store, bucketName, key }: Call, initiated: number): ReplyHeaders {
  const lifecycle = store.buckets.settingByName(bucketName, 'lifecycle');
  const abort = lifecycle && abortOf(lifecycle, { key, initiated });
  if (!abort) return {};
  return {
    'x-amz-abort-date': new Date(abort.at).toUTCString(),
    'x-amz-abort-rule-id': uriEncode(abort.rule.ID ?? ''),
  };
}
