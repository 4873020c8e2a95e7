import clsx from 'clsx';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { exactTime } from '@/components/ui/time';
import { count } from '@/lib/model/count';
import type { Timeline } from '@/lib/model/schemas/rewind';

const debounceMs = 150;

/**
 * A histogram of writes and deletes, with a slider. Each slider position is the moment just before the first change
 * in its interval.
 */
export function TimePlot({
  timeline,
  at,
  onPick,
}: {
  timeline: Timeline;
  at: string;
  onPick: (time: string) => void;
}): ReactNode {
  const { bins } = timeline;
  const [from, to] = [Date.parse(timeline.from), Date.parse(timeline.to)];
  const stopAt = (index: number): number => {
    const first = bins[index]?.first;
    return first ? Date.parse(first) - 1 : Math.ceil(from + ((to - from) * index) / bins.length);
  };
  const [dragged, setDragged] = useState<number>();
  const debounce = useRef<ReturnType<typeof setTimeout>>(undefined);
  useEffect(() => () => clearTimeout(debounce.current), []);

  const nearest = Math.floor(((Date.parse(at) + 1 - from) / (to - from)) * bins.length);
  const index = dragged ?? Math.max(0, Math.min(bins.length, nearest));
  const maxChanges = Math.max(1, ...bins.map(({ writes, deletes }) => writes + deletes));
  // A square-root scale keeps a single change visible beside a burst of thousands.
  const height = (amount: number): string =>
    amount === 0 ? '0' : `${Math.max(8, 100 * Math.sqrt(amount / maxChanges))}%`;
  const next = bins[index];
  const coming = next?.first
    ? `, just before ${count(next.writes, 'write')} and ${count(next.deletes, 'delete')}`
    : '';
  const valueText = `${exactTime(dragged === undefined ? at : new Date(stopAt(dragged)))}${coming}`;

  return (
    <div>
      <div className="relative h-14 rounded-sm border-b border-stroke-field outline-offset-2 outline-accent has-focus-visible:outline-2">
        <div aria-hidden className="flex h-full items-end">
          {bins.map(({ writes, deletes }, bin) => (
            <div
              key={bin}
              data-changes={writes + deletes}
              className={clsx(
                'flex min-w-0 flex-1 flex-col overflow-hidden rounded-t-xs border-r border-transparent',
                bin >= index && 'opacity-55',
              )}
              style={{ height: height(writes + deletes) }}
            >
              <div className="bg-danger" style={{ flexGrow: deletes }} />
              <div className="bg-accent" style={{ flexGrow: writes }} />
            </div>
          ))}
        </div>
        <div
          aria-hidden
          className="absolute -top-0.5 -bottom-1.5 w-0.5 -translate-x-full bg-notice"
          style={{ left: `${(100 * index) / bins.length}%` }}
        >
          <div className="absolute bottom-0 left-1/2 size-3 -translate-x-1/2 rounded-full bg-notice" />
        </div>
        <input
          type="range"
          aria-label="Time"
          aria-valuetext={valueText}
          min={0}
          max={bins.length}
          value={index}
          // Shifted by half an interval, so that clicking a bar picks the position before it.
          style={{ left: `${50 / bins.length}%` }}
          className="absolute inset-y-0 size-full cursor-ew-resize appearance-none opacity-0 [&::-moz-range-thumb]:w-px [&::-webkit-slider-thumb]:w-px [&::-webkit-slider-thumb]:appearance-none"
          onChange={({ target: { valueAsNumber: picked } }) => {
            setDragged(picked);
            clearTimeout(debounce.current);
            debounce.current = setTimeout(() => {
              onPick(new Date(stopAt(picked)).toISOString());
              setDragged(undefined);
            }, debounceMs);
          }}
        />
      </div>
      <div className="mt-2 flex justify-between gap-4 text-xs whitespace-nowrap text-muted">
        <span className="@max-4xl:hidden">{exactTime(timeline.from)}</span>
        <span className="truncate font-medium text-content">{valueText}</span>
        <span className="@max-4xl:hidden">{exactTime(timeline.to)}</span>
      </div>
    </div>
  );
}
