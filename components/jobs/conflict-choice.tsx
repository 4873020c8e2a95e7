import type { ReactNode } from 'react';
import { keyLabel } from '@/components/context/key-label';
import { ChoiceField } from '@/components/ui/form/fields';
import { Notice } from '@/components/ui/notice';

/** With `ask`, a small job stops and names what is taken. A large one skips those objects, and its plan lists them. */
export type OnConflict = 'ask' | 'skip' | 'replace' | 'keep-both';

const labels: Record<OnConflict, string> = {
  ask: 'Ask',
  skip: 'Skip',
  replace: 'Replace',
  'keep-both': 'Keep both',
};

const namesShown = 5;

interface ConflictChoiceProps {
  offered: OnConflict[];
  /** The keys whose names have been found taken. */
  taken?: string[];
  value: OnConflict;
  onChange: (value: OnConflict) => void;
}

/** What to do with a name that exists at the destination. */
export function ConflictChoice({ offered, taken = [], value, onChange }: ConflictChoiceProps): ReactNode {
  const more = taken.length - namesShown;
  return (
    <>
      {taken.length > 0 && (
        <Notice tone="notice" alert>
          <bdi className="font-medium">{taken.slice(0, namesShown).map(keyLabel).join(', ')}</bdi>
          {more > 0 && ` and ${more} more`} already {taken.length === 1 ? 'exists' : 'exist'} there, so
          nothing was changed. Choose what to do.
        </Notice>
      )}
      <ChoiceField
        label="If a name is taken"
        hint={value === 'keep-both' ? 'The new file gets a number, such as “report (2).pdf”.' : undefined}
        options={offered.map((choice) => ({ value: choice, label: labels[choice] }))}
        value={value}
        onChange={onChange}
      />
    </>
  );
}
