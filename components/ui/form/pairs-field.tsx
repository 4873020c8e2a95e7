import { Plus, X } from 'lucide-react';
import { type ReactNode, useId } from 'react';
import { Button } from '../button';
import { FieldNote, inputClass } from './fields';

export type Pair = [name: string, value: string];

interface PairsFieldProps {
  label: string;
  /** What one pair is called, such as "tag". */
  noun: string;
  pairs: Pair[];
  onChange: (pairs: Pair[]) => void;
  name?: string;
  problem?: string;
}

/** An editable list of name and value pairs. */
export function PairsField({ label, noun, name, pairs, onChange, problem }: PairsFieldProps): ReactNode {
  const id = useId();
  return (
    <fieldset
      name={name}
      aria-describedby={problem && `${id}-note`}
      className="grid min-w-0 grid-cols-1 gap-1.5"
    >
      <legend className="mb-1.5 text-[13px] font-medium">{label}</legend>
      {pairs.map((pair, row) => (
        <div key={row} className="flex gap-1.5">
          {['Name', 'Value'].map((part, side) => (
            <input
              key={part}
              aria-label={`${part} of ${noun} ${row + 1}`}
              placeholder={part}
              autoComplete="off"
              autoCapitalize="none"
              spellCheck={false}
              className={inputClass}
              value={pair[side]}
              onChange={({ target: { value } }) =>
                onChange(pairs.with(row, side === 0 ? [value, pair[1]] : [pair[0], value]))
              }
            />
          ))}
          <Button
            tone="quiet"
            icon={X}
            label={`Remove ${noun} ${row + 1}`}
            onClick={() => onChange(pairs.toSpliced(row, 1))}
          />
        </div>
      ))}
      <FieldNote id={id} problem={problem} />
      <Button small icon={Plus} className="justify-self-start" onClick={() => onChange([...pairs, ['', '']])}>
        Add {noun}
      </Button>
    </fieldset>
  );
}
