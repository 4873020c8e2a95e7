import { type ReactNode, useState } from 'react';
import { confirmationName, keyLabel } from '@/components/context/key-label';
import { whyPermanent } from '@/components/context/labels';
import { useOpenBucket } from '@/components/context/open-bucket';
import { useBecamePermanent } from '@/components/context/use-became-permanent';
import { useObjectChange } from '@/components/context/use-object-change';
import { TextField } from '@/components/ui/form/fields';
import { Confirm } from '@/components/ui/overlay/confirm';
import { exactTime } from '@/components/ui/time';
import { useNow } from '@/components/ui/use-now';
import { api } from '@/lib/client/api';
import { count } from '@/lib/model/count';
import type { ObjectDetails } from '@/lib/model/schemas/object';
import { daysUntil, expiryDate } from '@/lib/model/settings/expiry-date';
import { expiryTag } from '@/lib/model/settings/expiry-tag';
import { changeAttributes } from './change-attributes';

export function ExpiryDialog({ object, onClose }: { object: ObjectDetails; onClose: () => void }): ReactNode {
  const { bucket, details } = useOpenBucket();
  const [original] = useState(object);
  const [day, setDay] = useState('');
  const [created, date] = [new Date(original.lastModified), new Date(day)];
  const days = date > useNow() ? daysUntil(created, date) : undefined;
  const real = days === undefined ? '' : exactTime(expiryDate(created, days));
  const permanent = whyPermanent(details);
  const becamePermanent = useBecamePermanent();
  const expire = useObjectChange(async () => {
    // Storage deletes the object days later, so there is no commit at which the server could check this.
    if (await becamePermanent())
      throw new Error(
        'Versioning is no longer enabled, so the expiry could not be undone. Nothing was changed.',
      );
    const tagged = await api('PUT /connections/{connection}/buckets/{bucket}/expiry', {
      params: bucket,
      query: { key: original.key },
      body: { date: date.toISOString() },
      condition: { expect: 'revision', revision: original.revision },
    });
    const tags = { [expiryTag]: original.tags?.[expiryTag] ?? null };
    return { done: `It expires ${real}`, undo: () => changeAttributes(bucket, tagged, { tags }) };
  }, 'form');
  return (
    <Confirm
      title={`Expire ${keyLabel(original.key)} on a date`}
      description={`This adds a tag, and a lifecycle rule that acts on it. A copy, an edit or a restore drops the tag; removing the tag cancels the expiry. ${permanent ?? 'Expiry adds a delete marker, so it can be undone.'}`}
      typed={permanent && confirmationName(original.key, bucket.bucket)}
      action="Set the expiry"
      mutation={expire}
      blockedBy={days === undefined ? 'Choose a date in the future.' : undefined}
      onClose={onClose}
    >
      <TextField
        label="Date, in UTC"
        type="date"
        max="9999-12-31"
        value={day}
        hint={
          days !== undefined &&
          `It is due ${real}: the first midnight after ${count(days, 'day')} from its creation. Storage can take a day or more to act.`
        }
        onChange={setDay}
      />
    </Confirm>
  );
}
