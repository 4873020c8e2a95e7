import clsx from 'clsx';
import { Check, ChevronRight, Ellipsis, type LucideIcon } from 'lucide-react';
import { DropdownMenu as Radix } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';

const itemClass =
  'flex cursor-pointer items-start gap-2 rounded-sm px-2 py-1.5 text-[13px] leading-5 -outline-offset-2 select-none data-highlighted:bg-hover';

const contentClass =
  'z-50 max-h-(--radix-popper-available-height) max-w-72 min-w-52 overflow-y-auto overlay p-1';

interface MenuProps extends Pick<Radix.DropdownMenuProps, 'open' | 'onOpenChange'> {
  trigger: ReactElement;
  children: ReactNode;
}

export function Menu({ trigger, children, ...root }: MenuProps): ReactNode {
  return (
    <Radix.Root modal={false} {...root}>
      <Radix.Trigger asChild>{trigger}</Radix.Trigger>
      <Radix.Portal>
        <Radix.Content align="end" sideOffset={4} collisionPadding={8} className={contentClass}>
          {children}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

interface MenuItemProps {
  icon: LucideIcon;
  danger?: boolean;
  /** Why the action is not possible. The item stays focusable and says so. */
  blockedBy?: string;
  onSelect: () => void;
  children: string;
}

export function MenuItem({ icon: Icon, danger, blockedBy, onSelect, children }: MenuItemProps): ReactNode {
  return (
    <Radix.Item
      aria-disabled={blockedBy ? true : undefined}
      className={clsx(itemClass, blockedBy ? 'cursor-not-allowed! text-muted' : danger && 'text-danger')}
      onSelect={(event) => (blockedBy ? event.preventDefault() : onSelect())}
    >
      <Icon className={clsx('mt-0.5', !danger && 'text-muted')} />
      <span>
        {children}
        {blockedBy && <span className="block text-xs">{blockedBy}</span>}
      </span>
    </Radix.Item>
  );
}

export function Submenu({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <Radix.Sub>
      <Radix.SubTrigger className={clsx(itemClass, 'data-[state=open]:bg-hover')}>
        <Ellipsis className="mt-0.5 text-muted" />
        {label}
        <ChevronRight className="mt-0.5 ml-auto text-muted" />
      </Radix.SubTrigger>
      <Radix.Portal>
        <Radix.SubContent
          // A phone has no room beside the menu, so there the submenu covers most of it.
          sideOffset={innerWidth < 640 ? -160 : 4}
          alignOffset={-5}
          collisionPadding={8}
          className={clsx(contentClass, 'max-sm:max-w-52')}
        >
          {children}
        </Radix.SubContent>
      </Radix.Portal>
    </Radix.Sub>
  );
}

interface MenuChoiceProps {
  label: string;
  options: readonly { value: string; label: string; icon: LucideIcon }[];
  value: string | undefined;
  onChange: (value: string) => void;
}

export function MenuChoice({ label, options, value, onChange }: MenuChoiceProps): ReactNode {
  return (
    <Radix.RadioGroup aria-label={label} value={value} onValueChange={onChange}>
      <Radix.Label className="px-2 py-1.5 eyebrow">{label}</Radix.Label>
      {options.map(({ icon: Icon, ...option }) => (
        <Radix.RadioItem key={option.value} value={option.value} className={itemClass}>
          <Icon className="mt-0.5 text-muted" />
          {option.label}
          <Radix.ItemIndicator className="mt-0.5 ml-auto text-accent">
            <Check />
          </Radix.ItemIndicator>
        </Radix.RadioItem>
      ))}
    </Radix.RadioGroup>
  );
}

export function MenuSeparator(): ReactNode {
  return <Radix.Separator className="-mx-1 my-1 border-t" />;
}

export function MenuGroup({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <Radix.Group aria-label={label}>
      <Radix.Label className="px-2 py-1.5 eyebrow">{label}</Radix.Label>
      {children}
    </Radix.Group>
  );
}
