import type { ReactNode } from 'react';

const units = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB'];

function sizeParts(bytes: number): [amount: string, unit: string] {
  let power = 0;
  while (Math.round(bytes / 1024 ** power) >= 1024 && power < units.length - 1) power++;
  const amount = bytes / 1024 ** power;
  return [amount.toFixed(power > 0 && amount < 99.95 ? 1 : 0), units[power] ?? ''];
}

export function sizeText(bytes: number): string {
  return sizeParts(bytes).join(' ');
}

export const changeText = (bytes: number): string => (bytes < 0 ? '−' : '+') + sizeText(Math.abs(bytes));

/** `aligned` gives the unit a fixed width, so that the figures of a column line up. */
export function Size({ bytes, aligned }: { bytes: number; aligned?: boolean }): ReactNode {
  const [amount, unit] = sizeParts(bytes);
  return (
    <span className="whitespace-nowrap">
      {amount} <span className={aligned ? 'inline-block w-6 text-muted' : 'text-muted'}>{unit}</span>
    </span>
  );
}
