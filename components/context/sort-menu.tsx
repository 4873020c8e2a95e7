import { ArrowDown, ArrowUp, ArrowUpDown } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { Menu, MenuChoice } from '@/components/ui/overlay/menu';
import type { Column } from '@/components/ui/table/table';
import type { ListOrder } from '@/lib/client/address';

const labels: Record<ListOrder, string> = {
  name: 'Name, A to Z',
  '-name': 'Name, Z to A',
  '-modified': 'Newest first',
  modified: 'Oldest first',
  '-size': 'Largest first',
  size: 'Smallest first',
};

export interface SortProps {
  /** Undefined is the order of the names, as the list gives them. */
  value: ListOrder | undefined;
  onChange: (order: ListOrder | undefined) => void;
}

/** Chooses the order of a list where a column's header cannot, as on a phone or among thumbnails. */
export function SortMenu({ orders, value, onChange }: SortProps & { orders: ListOrder[] }): ReactNode {
  const options = orders.map((order) => ({
    value: order,
    label: labels[order],
    icon: order.startsWith('-') ? ArrowDown : ArrowUp,
  }));
  return (
    <Menu trigger={<Button tone="quiet" small icon={ArrowUpDown} label="Sort" className="-mx-1.5" />}>
      <MenuChoice
        label="Sort by"
        options={options}
        value={value ?? 'name'}
        onChange={(chosen) => onChange(orders.find((order) => order === chosen && order !== 'name'))}
      />
    </Menu>
  );
}

/** Makes a column sortable. The first click sorts in the most useful direction, and the second reverses it. */
export function sortBy(
  { value, onChange }: SortProps,
  first: ListOrder | undefined,
  second: ListOrder,
): Column<unknown>['sort'] {
  const current = value === 'name' ? undefined : value;
  const direction = current?.startsWith('-') ? 'descending' : 'ascending';
  return {
    order: current === first || current === second ? direction : undefined,
    onSort: () => onChange(current === first ? second : first),
  };
}
