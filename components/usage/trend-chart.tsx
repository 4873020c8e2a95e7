import type { ReactNode } from 'react';
import { sizeText } from '@/components/ui/size';
import { exactTime, Time } from '@/components/ui/time';
import type { Usage } from '@/lib/model/schemas/usage';

type Point = Usage['trend'][number];

const totalOf = ({ current, noncurrent }: Point): number => current + noncurrent;

export function TrendChart({ trend }: Pick<Usage, 'trend'>): ReactNode {
  const [first, last] = [trend[0], trend.at(-1)];
  if (!first || !last || first === last)
    return <p className="text-[13px] text-muted">The chart appears after the second scan.</p>;
  const top = Math.max(1, ...trend.map(totalOf));
  const x = ({ time }: Point): number =>
    (100 * (Date.parse(time) - Date.parse(first.time))) / (Date.parse(last.time) - Date.parse(first.time));
  const area = (bytes: (point: Point) => number): string =>
    `M0 100${trend.map((point) => `L${x(point)} ${100 - (100 * bytes(point)) / top}`).join('')}L100 100Z`;
  const description = `From ${sizeText(totalOf(first))} at ${exactTime(first.time)} to ${sizeText(totalOf(last))} at ${exactTime(last.time)}`;
  return (
    <div className="grid grid-cols-1 gap-1.5 text-xs text-muted">
      <div className="flex items-center gap-1.5">
        <span className="mr-auto">{sizeText(top)}</span>
        <span className="size-2 rounded-xs bg-accent/35" /> Current
        <span className="ml-2 size-2 rounded-xs bg-notice/40" /> Old versions
      </div>
      <svg
        role="img"
        aria-label={description}
        viewBox="0 0 100 100"
        preserveAspectRatio="none"
        className="h-32 w-full border-y"
      >
        <path d={area(totalOf)} className="fill-notice/40" />
        <path d={area(({ current }) => current)} className="fill-surface" />
        <path d={area(({ current }) => current)} className="fill-accent/35" />
      </svg>
      <div className="flex justify-between">
        <Time value={first.time} />
        <Time value={last.time} />
      </div>
    </div>
  );
}
