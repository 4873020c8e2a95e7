import { ChevronFirst, ChevronLast, ChevronLeft, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';

type Move = 'first' | 'previous' | 'next' | 'last';

const moves = [
  { move: 'first', icon: ChevronFirst, label: 'Go to the start' },
  { move: 'previous', icon: ChevronLeft, label: 'Go back' },
  { move: 'next', icon: ChevronRight, label: 'Go forward' },
  { move: 'last', icon: ChevronLast, label: 'Go to the end' },
] as const;

interface PagerProps {
  atStart: boolean;
  atEnd: boolean;
  onMove: (move: Move) => void;
  /** Describes the current position in the file. */
  children: ReactNode;
}

export function Pager({ atStart, atEnd, onMove, children }: PagerProps): ReactNode {
  if (atStart && atEnd) return null;
  const [whyNotBack, whyNotOn] = [
    atStart ? 'This is the start.' : undefined,
    atEnd ? 'This is the end.' : undefined,
  ];
  return (
    <div className="ml-auto flex items-center">
      <p role="status" className="mr-2">
        {children}
      </p>
      {moves.map(({ move, ...look }, index) => (
        <Button
          key={move}
          {...look}
          tone="quiet"
          small
          blockedBy={index < 2 ? whyNotBack : whyNotOn}
          onClick={() => onMove(move)}
        />
      ))}
    </div>
  );
}
