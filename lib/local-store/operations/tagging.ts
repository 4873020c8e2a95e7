import { checkTags, type Tag } from '@/lib/local-store/rules/tags';
import { S3Error } from '@/lib/local-store/s3-error';
import { malformedXml, type XmlElement } from '@/lib/local-store/wire/read-xml';
import type { Reply, ReplyHeaders } from '@/lib/local-store/wire/reply';
import { writeXml } from '@/lib/local-store/wire/write-xml';
import { readSetting, writeSetting } from './bucket/bucket-setting';
import type { Call } from './call';
import { findObject } from './find-object';

export function getObjectTagging(call: Call): Reply {
  const { version, shownId } = findObject(call);
  return {
    headers: { 'x-amz-version-id': shownId },
    xml: describe(version.details.tags),
  };
}

export async function putObjectTagging(call: Call): Promise<Reply> {
  const tags = checkTags(await readTags(call));
  call.gate.admit({ tags });
  return { headers: await setTags(call, tags) };
}

export async function deleteObjectTagging(call: Call): Promise<Reply> {
  return { status: 204, headers: await setTags(call, []) };
}

export function getBucketTagging(call: Call): Reply {
  const tags = readSetting(call, 'tags');
  if (!tags?.length) throw new S3Error('NoSuchTagSet', 'The bucket has no tags.');
  return { xml: describe(tags) };
}

export async function putBucketTagging(call: Call): Promise<Reply> {
  const tags = checkTags(await readTags(call), 50);
  await writeSetting(call, 'tags', tags);
  return { status: 204 };
}

async function readTags({ payload }: Call): Promise<Tag[]> {
  return tagsIn(await payload.xml('Tagging'));
}

export function tagsIn(document: XmlElement): Tag[] {
  const set = document.allowing('TagSet').one('TagSet');
  if (!set) throw malformedXml('Tagging lacks TagSet.');
  return set.allowing('Tag').children.map((tag) => [tag.required('Key'), tag.required('Value')]);
}

function describe(tags: Tag[]): string {
  return writeXml('Tagging', { TagSet: { Tag: tags.map(([Key, Value]) => ({ Key, Value })) } });
}

function setTags(call: Call, tags: Tag[]): Promise<ReplyHeaders> {
  return call.store.commit(() => {
    const { version, shownId } = findObject(call);
    call.store.versions.update(version, { tags });
    return { 'x-amz-version-id': shownId };
  });
}
