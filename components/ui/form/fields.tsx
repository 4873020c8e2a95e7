import clsx from 'clsx';
import { type ComponentProps, type ReactNode, useId } from 'react';

export const inputClass =
  'h-8 w-full min-w-0 rounded-[5px] border border-stroke-field bg-surface px-2.5 placeholder:text-muted focus-visible:-outline-offset-1 aria-invalid:border-danger';

/** Lines a button up with the input of the labelled field beside it, whether or not that shows an error. */
export const besideFieldClass = 'mt-6.5';

interface Labelled {
  label: ReactNode;
  hint?: ReactNode;
}

interface NoteProps {
  ref: (control: { setCustomValidity(message: string): void } | null) => void;
  'aria-invalid': true | undefined;
  'aria-describedby': string | undefined;
}

/** The props that tie a control to its `FieldNote`. */
export function noteProps(id: string, hint: ReactNode, problem: string | undefined): NoteProps {
  return {
    // Makes the browser block submission and focus this field.
    ref: (control) => control?.setCustomValidity(problem ?? ''),
    'aria-invalid': problem ? true : undefined,
    'aria-describedby': (problem ?? hint) ? `${id}-note` : undefined,
  };
}

/** The line under a control: its error, or else its hint. */
export function FieldNote({
  id,
  hint,
  problem,
}: {
  id: string;
  hint?: ReactNode;
  problem?: string;
}): ReactNode {
  const note = problem ?? hint;
  return (
    note && (
      <p
        id={`${id}-note`}
        aria-live="polite"
        className={clsx('text-xs', problem ? 'text-danger' : 'text-muted')}
      >
        {note}
      </p>
    )
  );
}

interface TextFieldProps extends Labelled, Omit<ComponentProps<'input'>, 'onChange'> {
  value: string;
  onChange: (value: string) => void;
  /** What is wrong with the value. It takes the hint's place. */
  problem?: string;
}

export function TextField({ label, hint, problem, onChange, className, ...rest }: TextFieldProps): ReactNode {
  const id = useId();
  return (
    <div className="grid grid-cols-1 content-start gap-1.5">
      <label htmlFor={id} className="text-[13px] font-medium wrap-anywhere">
        {label}
      </label>
      <input
        id={id}
        {...noteProps(id, hint, problem)}
        autoComplete="off"
        autoCapitalize="none"
        spellCheck={false}
        className={clsx(inputClass, className)}
        onChange={(event) => onChange(event.target.value)}
        {...rest}
      />
      <FieldNote id={id} hint={hint} problem={problem} />
    </div>
  );
}

interface CheckFieldProps extends Labelled {
  checked: boolean;
  onChange: (checked: boolean) => void;
  /** Why it cannot be changed. It takes the hint's place. */
  blockedBy?: string;
}

export function CheckField({ label, hint, checked, onChange, blockedBy }: CheckFieldProps): ReactNode {
  const id = useId();
  const note = blockedBy ?? hint;
  return (
    <div className="flex gap-2">
      <input
        id={id}
        type="checkbox"
        checked={checked}
        aria-disabled={blockedBy ? true : undefined}
        aria-describedby={note ? `${id}-note` : undefined}
        onChange={(event) => blockedBy ?? onChange(event.target.checked)}
        className="mt-0.5 size-4 shrink-0 accent-accent aria-disabled:opacity-50"
      />
      <div>
        <label htmlFor={id} className="block text-[13px] leading-5 font-medium select-none">
          {label}
        </label>
        {note && (
          <p id={`${id}-note`} className="text-xs text-muted">
            {note}
          </p>
        )}
      </div>
    </div>
  );
}

interface ChoiceFieldProps<Value> extends Labelled {
  options: readonly { value: Value; label: string }[];
  value: Value;
  onChange: (value: Value) => void;
  problem?: string;
}

/** Radio buttons for a choice among a few options. */
export function ChoiceField<Value extends string | number>({
  label,
  hint,
  options,
  value,
  onChange,
  problem,
}: ChoiceFieldProps<Value>): ReactNode {
  const id = useId();
  return (
    <fieldset aria-describedby={(problem ?? hint) ? `${id}-note` : undefined} className="min-w-0">
      <legend className="mb-1.5 text-[13px] font-medium">{label}</legend>
      <div className="flex gap-0.5 rounded-md border bg-sunken p-0.5">
        {options.map((option) => (
          <label
            key={option.value}
            className="relative flex h-7 flex-1 items-center justify-center rounded-sm border border-transparent text-[13px] whitespace-nowrap text-secondary outline-accent has-checked:border-accent has-checked:bg-accent-soft has-checked:font-medium has-checked:text-accent has-focus-visible:outline-2"
          >
            <input
              type="radio"
              name={id}
              checked={option.value === value}
              onChange={() => onChange(option.value)}
              className="absolute inset-0 cursor-pointer appearance-none outline-none"
            />
            {option.label}
          </label>
        ))}
      </div>
      <div className="mt-1.5 empty:hidden">
        <FieldNote id={id} hint={hint} problem={problem} />
      </div>
    </fieldset>
  );
}
