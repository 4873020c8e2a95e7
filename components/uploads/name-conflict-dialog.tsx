import { useQuery } from '@tanstack/react-query';
import { memo, type ReactNode, useState } from 'react';
import { confirmationName, keyLabel } from '@/components/context/key-label';
import { whyPermanent } from '@/components/context/labels';
import { bucketQuery } from '@/components/context/queries';
import { Button } from '@/components/ui/button';
import { CheckField } from '@/components/ui/form/fields';
import { localSubmit } from '@/components/ui/form/local-submit';
import { Notice } from '@/components/ui/notice';
import { Confirm } from '@/components/ui/overlay/confirm';
import { Dialog } from '@/components/ui/overlay/dialog';
import { Size, sizeText } from '@/components/ui/size';
import { Time } from '@/components/ui/time';
import type { ConflictChoice, NameConflict } from '@/lib/client/upload/name-check';
import { count } from '@/lib/model/count';
import { visibleText } from '@/lib/model/keys';

const maxListed = 5;

export const NameConflictDialog = memo(function NameConflictDialog({
  conflict,
}: {
  conflict: NameConflict;
}): ReactNode {
  const { to, conflictingFiles } = conflict;
  const taken = conflictingFiles.map(({ existing }) => existing);
  const [skipIdentical, setSkipIdentical] = useState(false);
  const [answered, setAnswered] = useState(false);
  const answer = (action: ConflictChoice['action'], confirmed?: boolean): void => {
    setAnswered(true);
    conflict.answer({ action, skipIdentical: skipIdentical && action !== 'skip', confirmed });
  };
  const hasParts = conflictingFiles.some(({ upload }) => upload.session);
  const [confirming, setConfirming] = useState(false);
  // The files may have been chosen long ago, or be here again because versioning has been suspended since.
  const bucket = useQuery({ ...bucketQuery(to.bucket), refetchOnMount: 'always' });
  const details = bucket.data ?? to.details;
  const permanent = details && whyPermanent(details);
  const becamePermanent = permanent && to.details && !whyPermanent(to.details);
  const lookAlikes = conflictingFiles.filter(({ upload, existing }) => upload.key !== existing.key).length;
  const pathOf = (key: string): string => visibleText(key.slice(to.prefix.length));
  const only = taken.length === 1 ? taken[0] : undefined;
  // The tray gets the new state a moment after the choice, and until then the dialog must stay hidden.
  if (answered || !bucket.isFetchedAfterMount) return null;
  if (confirming) {
    const bytes = taken.reduce((sum, { size }) => sum + size, 0);
    return (
      <Confirm
        title={`Permanently replace ${only ? keyLabel(only.key) : count(taken.length, 'object')}?`}
        description={`${permanent} This replaces ${skipIdentical ? 'up to ' : ''}${count(taken.length, 'object')} of ${sizeText(bytes)}.`}
        typed={only ? confirmationName(only.key, to.bucket.bucket) : to.bucket.bucket}
        action="Replace"
        mutation={localSubmit(() => answer('replace', true))}
        onClose={() => setConfirming(false)}
      />
    );
  }
  return (
    <Dialog
      title={only ? `${pathOf(only.key)} already exists` : `${count(taken.length, 'name')} already exist`}
      description={`Keeping both adds a number to the new name${hasParts ? ', and sends the file again' : ''}.${permanent ? '' : ' What you replace stays in the history.'}${details?.objectLock === 'enabled' ? ' A legal hold or retention stays on the old version, and does not protect the new one.' : ''}`}
      onClose={() => answer('skip')}
    >
      <ul className="divide-y rounded-md border text-[13px]">
        {taken.slice(0, maxListed).map(({ key, size, lastModified }, index) => (
          <li key={index} className="flex min-h-9 items-center gap-3 px-3 py-1">
            <bdi className="min-w-0 flex-1 wrap-anywhere whitespace-pre-wrap">{pathOf(key)}</bdi>
            <Size bytes={size} aligned />
            <span className="w-20 text-right text-muted">
              <Time value={lastModified} />
            </span>
          </li>
        ))}
        {taken.length > maxListed && (
          <li className="px-3 py-2 text-muted">and {(taken.length - maxListed).toLocaleString('en')} more</li>
        )}
      </ul>
      {lookAlikes > 0 && (
        <Notice tone="notice">
          {only
            ? 'The stored name looks'
            : `${count(lookAlikes, 'stored name')} ${lookAlikes === 1 ? 'looks' : 'look'}`}{' '}
          the same as yours, but with accents in another Unicode form, so storage treats them as different
          names. Replace keeps the stored name.
        </Notice>
      )}
      <CheckField
        label="Skip files that are identical"
        hint="Files are compared by size and checksum. Replace or Keep both applies to the files that differ or cannot be compared."
        checked={skipIdentical}
        onChange={setSkipIdentical}
      />
      {permanent && (
        <Notice tone="notice">
          {becamePermanent &&
            `This bucket’s versioning has changed, and ${only ? 'this file has' : 'these files have'} not been replaced. `}
          {permanent}
        </Notice>
      )}
      <div className="mt-1 flex justify-end gap-2">
        <Button className="mr-auto" onClick={() => answer('skip')}>
          Skip
        </Button>
        <Button onClick={() => (permanent ? setConfirming(true) : answer('replace'))}>Replace</Button>
        <Button tone="primary" onClick={() => answer('keep-both')}>
          Keep both
        </Button>
      </div>
    </Dialog>
  );
});
