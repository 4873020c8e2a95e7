import type { ReactNode } from 'react';
import { Button } from '../button';
import { Notice } from '../notice';

interface SlipNoticeProps {
  slip: { warning: string; likely?: string } | undefined;
  /** The button's label for the likely value. By default it is "Use" and the value. */
  labelOf?: (likely: string) => string;
  onAccept: (likely: string) => void;
}

const defaultLabel = (likely: string): string => (likely === '' ? 'Leave it empty' : `Use ${likely}`);

/** Warns of a likely typing mistake in the field above, and offers the correction. It never blocks the form. */
export function SlipNotice({ slip, labelOf = defaultLabel, onAccept }: SlipNoticeProps): ReactNode {
  if (!slip) return null;
  const { warning, likely } = slip;
  return (
    <Notice tone="notice">
      <p role="status">{warning}</p>
      {likely !== undefined && (
        <Button small className="mt-2 max-w-full" onClick={() => onAccept(likely)}>
          <bdi className="truncate">{labelOf(likely)}</bdi>
        </Button>
      )}
    </Notice>
  );
}
