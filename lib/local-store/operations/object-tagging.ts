import { checkTags, type Tag } from '@/lib/local-store/rules/tags';
import { malformedXml } from '@/lib/local-store/wire/read-xml';
import type { Reply, ReplyHeaders } from '@/lib/local-store/wire/reply';
import { writeXml } from '@/lib/local-store/wire/write-xml';
import type { Call } from './call';
import { findObject } from './find-object';

export function getObjectTagging(call: Call): Reply {
  const { version, shownId } = findObject(call);
  return {
    headers: { 'x-amz-version-id': shownId },
    xml: writeXml('Tagging', {
      TagSet: { Tag: version.details.tags.map(([Key, Value]) => ({ Key, Value })) },
    }),
  };
}

export async function putObjectTagging(call: Call): Promise<Reply> {
  const set = (await call.payload.xml('Tagging')).allowing('TagSet').one('TagSet');
  if (!set) throw malformedXml('Tagging lacks TagSet.');
  const tags = set.allowing('Tag').children.map((tag): Tag => [tag.required('Key'), tag.required('Value')]);
  return { headers: await setTags(call, checkTags(tags)) };
}

export async function deleteObjectTagging(call: Call): Promise<Reply> {
  return { status: 204, headers: await setTags(call, []) };
}

function setTags(call: Call, tags: Tag[]): Promise<ReplyHeaders> {
  return call.store.commit(() => {
    const { version, shownId } = findObject(call);
    call.store.versions.update(version, { tags });
    return { 'x-amz-version-id': shownId };
  });
}
