import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';

interface CardsProps<Item> {
  noun: string;
  items: Item[];
  /** What "Add" adds. Without it there is no such button. */
  fresh?: Item;
  titleOf: (item: Item) => string | undefined;
  onChange: (items: Item[]) => void;
  children: (item: Item, change: (item: Item) => void) => ReactNode;
}

/** The rules or statements of a setting, each in its own box. */
export function Cards<Item>({
  noun,
  items,
  fresh,
  titleOf,
  onChange,
  children,
}: CardsProps<Item>): ReactNode {
  return (
    <>
      {items.map((item, index) => (
        <div key={index} role="group" aria-label={`${noun} ${index + 1}`} className="rounded-md border">
          <div className="flex h-9 items-center justify-between gap-2 rounded-t-md border-b bg-sunken pr-1 pl-3">
            <h3 className="truncate text-[13px] font-medium">{titleOf(item) || `${noun} ${index + 1}`}</h3>
            <Button
              tone="quiet"
              small
              icon={X}
              label={`Remove ${noun.toLowerCase()} ${index + 1}`}
              onClick={() => onChange(items.toSpliced(index, 1))}
            />
          </div>
          <div className="grid grid-cols-1 gap-3 p-3">
            {children(item, (changed) => onChange(items.with(index, changed)))}
          </div>
        </div>
      ))}
      {fresh && (
        <Button icon={Plus} className="justify-self-start" onClick={() => onChange([...items, fresh])}>
          Add a {noun.toLowerCase()}
        </Button>
      )}
    </>
  );
}
