import { randomUUID } from 'node:crypto';
import { S3Error } from '@/lib/local-store/s3-error';
import { malformedXml, type XmlElement } from '@/lib/local-store/wire/read-xml';
import type { Reply } from '@/lib/local-store/wire/reply';
import { writeXml, type XmlFields } from '@/lib/local-store/wire/write-xml';
import { type LifecycleRule, lifecycleSchema, transitionClasses } from '@/lib/model/lifecycle/configuration';
import { whyBadLifecycle } from '@/lib/model/lifecycle/why-bad-lifecycle';
import { readSetting, writeSetting } from './bucket-setting';
import type { Call } from '../call';

export const minimumSizeHeader = 'x-amz-transition-default-minimum-object-size';

export function getBucketLifecycle(call: Call): Reply {
  const lifecycle = readSetting(call, 'lifecycle');
  if (!lifecycle) throw new S3Error('NoSuchLifecycleConfiguration', 'The bucket has no lifecycle rules.');
  return {
    headers: { [minimumSizeHeader]: lifecycle.TransitionDefaultMinimumObjectSize },
    xml: writeXml('LifecycleConfiguration', { Rule: lifecycle.Rules.map(describeRule) }),
  };
}

export async function putBucketLifecycle(call: Call): Promise<Reply> {
  const document = await call.payload.xml('LifecycleConfiguration', { limit: 4 * 1024 ** 2 });
  const parsed = lifecycleSchema.safeParse({
    Rules: document.allowing('Rule').children.map(toJson),
    TransitionDefaultMinimumObjectSize: call.headers.get(minimumSizeHeader) ?? 'all_storage_classes_128K',
  });
  const [issue] = parsed.error?.issues ?? [];
  if (!parsed.success) throw malformedXml(`${issue?.path.join('.')}: ${issue?.message}.`);
  const lifecycle = parsed.data;
  const reason = whyBadLifecycle(lifecycle);
  if (reason) throw new S3Error('InvalidArgument', reason);
  for (const rule of lifecycle.Rules) {
    rule.ID ||= randomUUID();
    for (const { StorageClass } of [
      ...(rule.Transitions ?? []),
      ...(rule.NoncurrentVersionTransitions ?? []),
    ]) {
      if (!transitionClasses.some((name) => name === StorageClass))
        throw malformedXml(`StorageClass must be one of ${transitionClasses.join(', ')}.`);
    }
  }
  await writeSetting(call, 'lifecycle', lifecycle);
  return { headers: { [minimumSizeHeader]: lifecycle.TransitionDefaultMinimumObjectSize } };
}

/** The XML has the JSON's names, except that it repeats an element where the JSON has a list. */
function toJson(element: XmlElement): Record<string, unknown> {
  // `<Filter>logs/</Filter>` must not read as the empty filter, which is the whole bucket.
  if (element.content.trim()) throw malformedXml(`${element.name} holds text where elements belong.`);
  const names = [...new Set(element.children.map(({ name }) => name))];
  if (names.length > 10) throw malformedXml(`${element.name} has unknown elements.`);
  return Object.fromEntries(
    names.map((name): [string, unknown] => {
      if (name.endsWith('Transition') || (name === 'Tag' && element.name === 'And'))
        return [`${name}s`, element.all(name).map(toJson)];
      if (/Days|^ObjectSize|^Newer/.test(name)) return [name, element.integer(name)];
      if (name === 'ExpiredObjectDeleteMarker') return [name, element.boolean(name)];
      if (/^(ID|Status|Prefix|Date|StorageClass|Key|Value)$/.test(name)) return [name, element.text(name)];
      const child = element.one(name);
      return [name, child && toJson(child)];
    }),
  );
}

function describeRule(rule: LifecycleRule): XmlFields {
  const { Filter, Transitions, NoncurrentVersionTransitions, ...rest } = rule;
  const { Tags, ...bounds } = Filter?.And ?? {};
  return {
    ...rest,
    Filter: Filter && { ...Filter, And: Filter.And && { ...bounds, Tag: Tags } },
    Transition: Transitions,
    NoncurrentVersionTransition: NoncurrentVersionTransitions,
  };
}
