import { Tabs as Radix } from 'radix-ui';
import type { ReactNode } from 'react';

interface TabsProps<Id> {
  label: string;
  tabs: readonly { id: Id; label: string; content: ReactNode }[];
  value: Id;
  onChange: (id: Id) => void;
}

/** Only the chosen tab's content is mounted. */
export function Tabs<Id extends string>({ label, tabs, value, onChange }: TabsProps<Id>): ReactNode {
  return (
    <Radix.Root
      value={value}
      onValueChange={(id) => onChange(tabs.find((tab) => tab.id === id)?.id ?? value)}
      className="flex min-h-64 flex-1 flex-col"
    >
      <Radix.List aria-label={label} className="flex shrink-0 border-b px-2 max-[23rem]:px-1 sm:gap-1">
        {tabs.map((tab) => (
          <Radix.Trigger
            key={tab.id}
            value={tab.id}
            className="relative h-9 rounded-sm px-2 max-[23rem]:px-1 text-[13px] font-medium text-muted -outline-offset-2 after:absolute after:inset-x-2 after:-bottom-px after:h-0.5 hover:text-content aria-selected:text-content aria-selected:after:bg-accent"
          >
            {tab.label}
          </Radix.Trigger>
        ))}
      </Radix.List>
      {tabs.map((tab) => (
        <Radix.Content
          key={tab.id}
          value={tab.id}
          className="flex min-h-0 flex-1 flex-col overflow-y-auto -outline-offset-2"
        >
          {tab.content}
        </Radix.Content>
      ))}
    </Radix.Root>
  );
}
