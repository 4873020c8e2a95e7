import clsx from 'clsx';
import { type ReactNode, useMemo, useState } from 'react';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { ChoiceField } from '@/components/ui/form/fields';
import { StatusBar } from '@/components/ui/layout/status-bar';
import { Notice } from '@/components/ui/notice';
import { type Choice, type Hunk, mergeEdits, mergeHunks } from '@/lib/client/text/merge';
import type { Edit } from '@/lib/client/text/text-file';
import { count } from '@/lib/model/count';

const authors = {
  mine: 'Your change',
  theirs: 'Their change',
  both: 'You both made this change',
  conflict: 'Conflict',
};
const choices = [
  { value: 'mine', label: 'Keep mine' },
  { value: 'theirs', label: 'Keep theirs' },
  { value: 'both', label: 'Keep both' },
] as const;
const hunksPerPage = 100;
const maxShownCharacters = 20_000;

function Lines({
  text,
  sign = '',
  label,
}: {
  text: string;
  sign?: '+' | '−' | '';
  label?: string;
}): ReactNode {
  if (!text && !label) return null;
  return (
    <div
      className={clsx(
        'flex gap-2 px-3',
        { '+': 'bg-accent-soft', '−': 'bg-danger-soft', '': 'text-muted' }[sign],
      )}
    >
      <span className="w-10 shrink-0 text-right text-xs leading-5 text-secondary select-none">
        {label ?? sign}
      </span>
      <pre className="min-w-0 font-mono text-xs leading-5 whitespace-pre-wrap wrap-anywhere">
        {text.slice(0, maxShownCharacters).replace(/\n$/, '') || (text ? ' ' : '(deleted)')}
        {text.length > maxShownCharacters &&
          ` … and ${count(text.length - maxShownCharacters, 'more character')}`}
      </pre>
    </div>
  );
}

function HunkCard({ hunk, children }: { hunk: Hunk; children: ReactNode }): ReactNode {
  const { by, line, before, base, mine, theirs, after } = hunk;
  return (
    <li aria-label={`${authors[by]} at line ${line}`} className="overflow-hidden rounded-md border">
      <p className="flex items-center justify-between border-b bg-sunken px-3 py-1.5 text-xs text-muted">
        <Badge tone={by === 'conflict' ? 'danger' : by === 'mine' ? 'accent' : 'neutral'}>
          {authors[by]}
        </Badge>
        Line {line.toLocaleString('en')}
      </p>
      <div className="py-1.5">
        <Lines text={before} />
        <Lines text={base} sign="−" />
        {by === 'conflict' ? (
          <>
            <Lines text={theirs} sign="+" label="Theirs" />
            <Lines text={mine} sign="+" label="Mine" />
          </>
        ) : (
          <Lines text={by === 'mine' ? mine : theirs} sign="+" />
        )}
        <Lines text={after} />
      </div>
      {children}
    </li>
  );
}

interface MergeReviewProps {
  base: string;
  mine: string;
  theirs: string;
  blockedBy: string | undefined;
  /** Buttons for resolving the conflict without a merge. */
  children: ReactNode;
  onMerge: (edits: Edit[], save: boolean) => void;
}

/**
 * Shows both sides' changes for approval. Every change is shown before it is merged, and each conflict needs a
 * choice.
 */
export function MergeReview({
  base,
  mine,
  theirs,
  blockedBy,
  children,
  onMerge,
}: MergeReviewProps): ReactNode {
  const hunks = useMemo(() => mergeHunks(base, mine, theirs), [base, mine, theirs]);
  const [chosen, setChosen] = useState<Record<number, Choice | undefined>>({});
  const [shown, setShown] = useState(hunksPerPage);
  const conflicts = hunks.flatMap(({ by }, index) => (by === 'conflict' ? [index] : []));
  const open = conflicts.filter((index) => !chosen[index]).length;
  const unresolved = open > 0 ? `Choose for ${count(open, 'more conflict')}.` : undefined;
  const summary =
    base === theirs
      ? 'Its text has not changed, so your changes can be saved.'
      : conflicts.length === 0
        ? 'Their changes and yours can be merged without conflicts.'
        : `You both changed the same lines in ${count(conflicts.length, 'place')}.`;
  return (
    <>
      <div className="grid min-h-0 flex-1 grid-cols-1 content-start gap-3 overflow-y-auto p-3">
        <Notice tone="notice" alert>
          This file changed after you opened it. Nothing was overwritten. {summary}
          {children}
        </Notice>
        <ol aria-label="Changes" className="grid grid-cols-1 gap-3">
          {hunks.slice(0, shown).map((hunk, index) => (
            <HunkCard key={index} hunk={hunk}>
              {hunk.by === 'conflict' && (
                <div className="border-t p-3">
                  <ChoiceField<Choice | ''>
                    label={`What to keep at line ${hunk.line}`}
                    options={choices}
                    value={chosen[index] ?? ''}
                    onChange={(choice) => setChosen({ ...chosen, [index]: choice || undefined })}
                  />
                </div>
              )}
            </HunkCard>
          ))}
        </ol>
        {hunks.length > shown && (
          <Button onClick={() => setShown(shown + hunksPerPage)}>
            Show more of the {count(hunks.length, 'change')}
          </Button>
        )}
      </div>
      <StatusBar>
        <p role="status">{unresolved}</p>
        <div className="ml-auto flex gap-2">
          <Button small blockedBy={unresolved} onClick={() => onMerge(mergeEdits(hunks, chosen), false)}>
            Merge and continue editing
          </Button>
          <Button
            small
            tone="primary"
            blockedBy={blockedBy ?? unresolved}
            onClick={() => onMerge(mergeEdits(hunks, chosen), true)}
          >
            Save the merge
          </Button>
        </div>
      </StatusBar>
    </>
  );
}
