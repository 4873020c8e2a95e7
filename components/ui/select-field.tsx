import clsx from 'clsx';
import { ChevronDown } from 'lucide-react';
import { type ReactNode, useId } from 'react';
import { inputClass } from './fields';

interface SelectFieldProps<Value> {
  label: string;
  /** For a toolbar: lower, and the label is read out but not shown. */
  compact?: boolean;
  options: readonly { value: Value; label: string }[];
  value: Value;
  onChange: (value: Value) => void;
}

/** One of many. */
export function SelectField<Value extends string>({
  label,
  compact,
  options,
  value,
  onChange,
}: SelectFieldProps<Value>): ReactNode {
  const id = useId();
  return (
    <div className="relative grid min-w-0 grid-cols-1 gap-1.5">
      <label htmlFor={id} className={compact ? 'sr-only' : 'text-[13px] font-medium'}>
        {label}
      </label>
      <select
        id={id}
        value={value}
        onChange={({ target }) => onChange(options[target.selectedIndex]?.value ?? value)}
        className={clsx(inputClass, 'appearance-none truncate pr-7', compact && 'h-7! text-[13px]')}
      >
        {options.map((option) => (
          <option key={option.value} value={option.value}>
            {option.label}
          </option>
        ))}
      </select>
      <ChevronDown
        className={clsx(
          'pointer-events-none absolute right-2 text-muted',
          compact ? 'bottom-1.5' : 'bottom-2',
        )}
      />
    </div>
  );
}
