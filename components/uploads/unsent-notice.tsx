import type { ReactNode } from 'react';
import { placeLabel } from '@/components/context/key-label';
import { Button } from '@/components/ui/button';
import { chosenPath } from '@/lib/client/upload/resume/match-unsent';
import type { Upload } from '@/lib/client/upload/upload';
import { count } from '@/lib/model/count';

interface UnsentNoticeProps {
  /** The rows of one batch that have lost their files. */
  uploads: Upload[];
  onContinue: () => void;
  onDiscard: () => void;
}

export const cameInFolder = (uploads: Upload[]): boolean =>
  uploads.some((upload) => chosenPath(upload).includes('/'));

/** Says how many files of a batch were not sent, and offers to continue with only those. */
export function UnsentNotice({ uploads, onContinue, onDiscard }: UnsentNoticeProps): ReactNode {
  const [first] = uploads;
  if (!first) return null;
  const { bucket, prefix, request } = first.group;
  const total = first.origin?.batch.paths.length ?? uploads.length;
  const what = cameInFolder(uploads) ? 'folder' : uploads.length === 1 ? 'file' : 'files';
  return (
    <div className="flex shrink-0 flex-wrap items-center gap-x-3 gap-y-1.5 border-t bg-notice-soft py-2 pr-3 pl-4 text-[13px]">
      <p className="min-w-0 grow basis-72 wrap-anywhere">
        <strong className="font-medium">
          {uploads.length.toLocaleString('en')} of {count(total, 'file')}{' '}
          {uploads.length === 1 ? 'was' : 'were'} not sent
        </strong>
        {!request && <bdi> to {placeLabel({ ...bucket, prefix })}</bdi>}. Choose the {what} again to send only
        what is missing.
      </p>
      <Button small onClick={onContinue}>
        Choose the {what} again
      </Button>
      <Button small tone="quiet" onClick={onDiscard}>
        Discard
      </Button>
    </div>
  );
}
