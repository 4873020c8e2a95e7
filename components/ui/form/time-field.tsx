import clsx from 'clsx';
import { type ReactNode, useId, useState } from 'react';
import { FieldNote, inputClass, noteProps } from './fields';
import { SelectField } from './select-field';
import { instantOf, ownZone, wallClock } from './zoned-time';

interface TimeFieldProps {
  label: string;
  /** For a toolbar: the label is beside the field. */
  inline?: boolean;
  required?: boolean;
  name?: string;
  problem?: string;
  value: string | undefined;
  onChange: (time: string | undefined) => void;
}

/** A date and time field with a time zone selector. */
export function TimeField({
  label,
  inline,
  required,
  name,
  problem,
  value,
  onChange,
}: TimeFieldProps): ReactNode {
  const id = useId();
  const [zone, setZone] = useState(ownZone);
  // Incomplete input is not yet a valid time, but must stay in the field while the user types.
  const [typed, setTyped] = useState<{ text: string; over: string | undefined }>();
  const text = typed && typed.over === value ? typed.text : value ? wallClock(value, zone) : '';
  const zones = [...new Set([ownZone(), 'UTC', ...Intl.supportedValuesOf('timeZone')])];
  return (
    <div className={inline ? 'flex min-w-0 items-center gap-2' : 'grid grid-cols-1 gap-1.5'}>
      <label htmlFor={id} className="text-[13px] font-medium whitespace-nowrap">
        {label}
      </label>
      <div className="flex min-w-0 items-center gap-2">
        <input
          id={id}
          name={name}
          {...noteProps(id, undefined, problem)}
          type="datetime-local"
          step="any"
          required={required}
          value={text}
          className={clsx(inputClass, 'text-[13px]', inline ? 'h-7! w-64!' : 'flex-1')}
          onChange={({ target }) => {
            const time = instantOf(target.value, zone);
            const next = time ?? (required ? value : undefined);
            setTyped({ text: target.value, over: next });
            if (next !== value) onChange(next);
          }}
        />
        <div className={clsx('w-32', inline ? 'shrink-0 max-sm:w-18' : 'min-w-16 [&_select]:h-8!')}>
          <SelectField
            compact
            label={`Time zone of “${label}”`}
            options={zones.map((option) => ({ value: option, label: option.replaceAll('_', ' ') }))}
            value={zone}
            onChange={(next) => {
              setZone(next);
              setTyped(undefined);
            }}
          />
        </div>
      </div>
      <FieldNote id={id} problem={problem} />
    </div>
  );
}
