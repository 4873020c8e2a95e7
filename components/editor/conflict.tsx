import { type ReactNode, useMemo, useState } from 'react';
import { whyPermanent } from '@/components/context/labels';
import { useOpenBucket } from '@/components/context/open-bucket';
import { Button } from '@/components/ui/button';
import { CodeView } from '@/components/ui/code/code-view';
import { Notice } from '@/components/ui/notice';
import type { StoredText } from '@/lib/client/text/stored-text';
import { readText } from '@/lib/client/text/text-file';
import { ConfirmReplace } from './confirm-replace';
import { MergeReview } from './merge-review';
import type { Editing } from './use-editor';

interface ConflictProps {
  objectKey: string;
  stored: StoredText;
  editing: Editing;
  discardButton: ReactNode;
}

/** Shown when the stored file was changed or deleted after the draft began. It offers the ways to resolve that. */
export function Conflict({ objectKey: key, stored, editing, discardButton }: ConflictProps): ReactNode {
  const { details, whyNotAllowed } = useOpenBucket();
  const { working, save, reopen, type } = editing;
  const [confirming, setConfirming] = useState(false);
  const mine = useMemo(() => working.text.toString(), [working.text]);
  const { encoding } = working.base;
  // An encoding that is only guessed from the new bytes must not replace the draft's encoding.
  const theirs = useMemo(
    () =>
      stored.state === 'text' &&
      (stored.base.certain ? stored.base : { ...stored.base, ...readText(stored.base.bytes, encoding) }),
    [stored, encoding],
  );
  const cannotWrite = whyNotAllowed('object:write', key);
  const permanent = stored.state !== 'absent' && whyPermanent(details);
  const alternatives = (
    <div className="mt-2 flex flex-wrap gap-2">
      <Button
        small
        blockedBy={cannotWrite}
        onClick={() => (permanent ? setConfirming(true) : save.mutate(working))}
      >
        {stored.state === 'absent' ? 'Create it again' : 'Replace with my draft'}
      </Button>
      {discardButton}
      {confirming && (
        <ConfirmReplace
          objectKey={key}
          onReplace={() => save.mutate(working)}
          onClose={() => setConfirming(false)}
        />
      )}
    </div>
  );
  if (theirs) {
    return (
      <MergeReview
        base={working.base.text}
        mine={mine}
        theirs={theirs.text}
        blockedBy={cannotWrite}
        onMerge={(edits, saving) => {
          const merged = reopen(theirs, edits);
          if (saving) save.mutate(merged);
          else save.reset();
        }}
      >
        {alternatives}
      </MergeReview>
    );
  }
  return (
    <>
      <div className="p-3">
        <Notice tone="notice" alert>
          {stored.state === 'refused'
            ? `This file changed after you opened it. Nothing was overwritten, but your draft cannot be merged. ${stored.reason}`
            : 'This file was deleted after you opened it. Your draft is kept.'}
          {alternatives}
        </Notice>
      </div>
      <CodeView
        label="Your draft"
        fileName={key}
        text={working.text}
        onChange={cannotWrite ? undefined : type}
      />
    </>
  );
}
