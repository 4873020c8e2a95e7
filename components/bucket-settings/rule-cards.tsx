import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';

interface RuleCardsProps<Item> {
  noun: string;
  items: Item[];
  /** The item that the Add button appends. Without it there is no button. */
  newItem?: Item;
  titleOf: (item: Item) => string | undefined;
  onChange: (items: Item[]) => void;
  children: (item: Item, change: (item: Item) => void, index: number) => ReactNode;
}

/** The rules or statements of a setting, each in its own box. */
export function RuleCards<Item>({
  noun,
  items,
  newItem,
  titleOf,
  onChange,
  children,
}: RuleCardsProps<Item>): ReactNode {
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
            {children(item, (changed) => onChange(items.with(index, changed)), index)}
          </div>
        </div>
      ))}
      {newItem && (
        <Button icon={Plus} className="justify-self-start" onClick={() => onChange([...items, newItem])}>
          Add a {noun.toLowerCase()}
        </Button>
      )}
    </>
  );
}
