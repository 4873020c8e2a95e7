import { exactTime } from '@/components/ui/time';
import { activeRetention } from '@/lib/model/objects/lock';
import type { BucketDetails } from '@/lib/model/schemas/bucket';
import type { ObjectDetails } from '@/lib/model/schemas/object';
import { expiryTag } from '@/lib/model/settings/expiry-tag';

function locksOf({ legalHold, eventHold, retention }: ObjectDetails, now: Date): string {
  const running = activeRetention(retention, now);
  return [
    legalHold && 'a legal hold',
    eventHold && 'an event hold',
    running && `${running.mode.toLowerCase()} retention until ${exactTime(running.until)}`,
  ]
    .filter(Boolean)
    .join(' and ');
}

/** What a delete leaves protected. Undefined if the object has no lock. */
export function whatDeleteKeeps(object: ObjectDetails, now: Date): string | undefined {
  const locks = locksOf(object, now);
  return locks
    ? `This version is under ${locks}, and stays protected in the history. The lock does not protect the file’s name: the file disappears from its folder, and programs that read it will not find it.`
    : undefined;
}

/** What a new version does not take over from this one. Undefined if it loses nothing. */
export function whatNewVersionLoses(
  object: ObjectDetails,
  { defaultRetention }: BucketDetails,
  now: Date,
): string | undefined {
  const locks = locksOf(object, now);
  const date = object.expiry ? ` of ${exactTime(object.expiry.date)}` : '';
  const sentences = [
    locks &&
      `The stored version stays under ${locks}. The version that you save ${defaultRetention ? 'gets only the bucket’s default retention' : 'is not protected'}.`,
    object.tags?.[expiryTag] !== undefined &&
      `Saving cancels the expiry date${date}. To keep it, set it again afterwards with “Expire on a date”.`,
  ];
  return sentences.filter(Boolean).join(' ') || undefined;
}
