import type { ReactNode } from 'react';

interface TickBoxProps {
  label: string;
  checked: boolean | 'some';
  onToggle: (withShift: boolean) => void;
}

/** The checkbox that selects a table row. It lies above the row's link and has an enlarged click area. */
export function TickBox({ label, checked, onToggle }: TickBoxProps): ReactNode {
  return (
    <label className="relative z-1 -ml-2 grid size-8 shrink-0 cursor-pointer place-items-center select-none">
      <input
        type="checkbox"
        aria-label={label}
        checked={checked === true}
        ref={(input) => {
          if (input) input.indeterminate = checked === 'some';
        }}
        onChange={({ nativeEvent }) => onToggle(nativeEvent instanceof MouseEvent && nativeEvent.shiftKey)}
        className="size-3.5 cursor-pointer accent-accent"
      />
    </label>
  );
}
