import clsx from 'clsx';
import { ChevronDown } from 'lucide-react';
import { type ReactNode, useId } from 'react';
import { FieldNote, inputClass, noteProps } from './fields';

interface SelectFieldProps<Value> {
  label: string;
  /** For a toolbar: the field is smaller, and only screen readers get the label. */
  compact?: boolean;
  options: readonly { value: Value; label: string }[];
  name?: string;
  problem?: string;
  value: Value;
  onChange: (value: Value) => void;
}

/** A drop-down list. */
export function SelectField<Value extends string>({
  label,
  compact,
  options,
  name,
  problem,
  value,
  onChange,
}: SelectFieldProps<Value>): ReactNode {
  const id = useId();
  return (
    <div className="relative grid min-w-0 grid-cols-1 content-start">
      <label htmlFor={id} className={compact ? 'sr-only' : 'mb-1.5 text-[13px] font-medium'}>
        {label}
      </label>
      <select
        id={id}
        name={name}
        {...noteProps(id, undefined, problem)}
        value={value}
        onChange={({ target }) => onChange(options[target.selectedIndex]?.value ?? value)}
        className={clsx(
          inputClass,
          'col-start-1 row-start-2 appearance-none truncate pr-7',
          compact && 'h-7! text-[13px]',
        )}
      >
        {options.map((option) => (
          <option key={option.value} value={option.value}>
            {option.label}
          </option>
        ))}
      </select>
      <ChevronDown className="pointer-events-none col-start-1 row-start-2 mr-2 self-center justify-self-end text-muted" />
      <div className="mt-1.5 empty:hidden">
        <FieldNote id={id} problem={problem} />
      </div>
    </div>
  );
}
