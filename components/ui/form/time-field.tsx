import clsx from 'clsx';
import { CalendarDays } from 'lucide-react';
import { type ReactNode, useId, useState } from 'react';
import { FieldNote, inputClass, noteProps } from './fields';
import { SelectField } from './select-field';
import { clockChangeAt, instantOf, ownZone, pickerValue, wallClock } from './zoned-time';

interface TimeFieldProps {
  label: string;
  /** For a toolbar: the label is beside the field. */
  inline?: boolean;
  required?: boolean;
  name?: string;
  hint?: string;
  problem?: string;
  value: string | undefined;
  onChange: (time: string | undefined) => void;
}

/** The browser's calendar, behind an icon. Keyboard and screen reader users type into the text field instead. */
function Picker({ value, onPick }: { value: string; onPick: (text: string) => void }): ReactNode {
  return (
    <span
      aria-hidden
      className="absolute inset-y-0 right-0 grid w-8 place-items-center text-muted hover:text-content"
    >
      <CalendarDays />
      <input
        type="datetime-local"
        tabIndex={-1}
        max="9999-12-31T23:59"
        value={value}
        className="absolute inset-0 size-full cursor-pointer opacity-0"
        onClick={({ currentTarget }) => 'showPicker' in currentTarget && currentTarget.showPicker()}
        onChange={({ target }) => onPick(target.value)}
      />
    </span>
  );
}

/**
 * A date and time field with a time zone selector. It is a text field, because the browser's own follows the
 * browser's language and would bring a second clock format into the console.
 */
export function TimeField({
  label,
  inline,
  required,
  name,
  hint,
  problem,
  value,
  onChange,
}: TimeFieldProps): ReactNode {
  const id = useId();
  const [zone, setZone] = useState(ownZone);
  const [editing, setEditing] = useState(false);
  // Incomplete input is not yet a valid time, but must stay in the field while the user types.
  const [typed, setTyped] = useState<{ text: string; over: string | undefined }>();
  const text = typed && typed.over === value ? typed.text : value ? wallClock(value, zone) : '';
  const unreadable =
    text.trim() !== '' && !instantOf(text, zone)
      ? 'Enter a date and time such as 3 Dec 2026, 14:05.'
      : undefined;
  const shownProblem = unreadable && !editing ? unreadable : problem;
  const clockChange = value ? clockChangeAt(text, value, zone) : undefined;
  const other = clockChange?.other;
  const zones = [...new Set([ownZone(), 'UTC', ...Intl.supportedValuesOf('timeZone')])];

  const enter = (entered: string): void => {
    const next = instantOf(entered, zone) ?? (required ? value : undefined);
    setTyped({ text: entered, over: next });
    if (next !== value) onChange(next);
  };
  const tidy = (): void => {
    setEditing(false);
    // A skipped time stays as it was typed, so that its explanation stays too.
    if (!unreadable && !clockChange) setTyped(undefined);
  };
  return (
    <div
      className={inline ? 'flex min-w-0 flex-wrap items-center gap-x-2 gap-y-1' : 'grid grid-cols-1 gap-1.5'}
    >
      <label htmlFor={id} className={clsx('text-[13px] font-medium', inline && 'whitespace-nowrap')}>
        {label}
      </label>
      <div className="flex min-w-0 items-center gap-2">
        <div className={clsx('relative', inline ? 'w-50' : 'min-w-48 flex-1')}>
          <input
            id={id}
            name={name}
            {...noteProps(id, hint, shownProblem)}
            // An unfinished time must block the form, or an optional one would be left out without a word.
            ref={(input) => input?.setCustomValidity(unreadable ?? problem ?? '')}
            autoComplete="off"
            spellCheck={false}
            placeholder="Date and time"
            required={required}
            value={text}
            className={clsx(inputClass, 'pr-8 text-[13px]', inline && 'h-7!')}
            onFocus={() => setEditing(true)}
            onBlur={tidy}
            onChange={({ target }) => enter(target.value)}
          />
          <Picker
            value={value ? pickerValue(value, zone) : ''}
            onPick={(picked) => enter(picked && wallClock(`${picked}Z`, 'UTC'))}
          />
        </div>
        <div className={clsx('w-32', inline ? 'shrink-0 max-sm:w-24' : 'min-w-16 [&_select]:h-8!')}>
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
      <FieldNote id={id} hint={hint} problem={shownProblem} />
      {clockChange && (
        <p role="status" className="text-xs text-notice">
          {clockChange.note}{' '}
          {other && (
            <button type="button" className="font-medium underline" onClick={() => onChange(other.time)}>
              Use {other.offset} instead
            </button>
          )}
        </p>
      )}
    </div>
  );
}
