import { useQuery } from '@tanstack/react-query';
import { Plus, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { connectionsQuery } from '@/components/context/queries';
import { Button } from '@/components/ui/button';
import { TextField } from '@/components/ui/form/fields';
import { SelectField } from '@/components/ui/form/select-field';
import type { Rules } from '@/lib/model/schemas/rules';

type Typed = Omit<Rules['prices'][number], 'perGiBMonth'> & { price: string };

export function PriceFields({
  rules,
  onChange,
}: {
  rules: Rules;
  onChange: (change: Partial<Rules>) => void;
}): ReactNode {
  const connections = useQuery(connectionsQuery).data?.map(({ id }) => id) ?? [];
  const [rows, setRows] = useState(() =>
    rules.prices.map(({ perGiBMonth, ...row }): Typed => ({ ...row, price: String(perGiBMonth) })),
  );
  const change = (next: Typed[]): void => {
    setRows(next);
    onChange({ prices: next.map(({ price, ...row }) => ({ ...row, perGiBMonth: Number(price) })) });
  };
  return (
    <>
      <p className="text-xs text-muted">
        Storage alone is estimated: no requests, transfer, or minimum sizes and durations.
      </p>
      <div className="[&_input]:w-28">
        <TextField
          label="Currency"
          maxLength={3}
          required
          pattern="[A-Z]{3}"
          problem={/[^A-Z]/.test(rules.currency) ? 'Give three letters, such as USD or EUR.' : undefined}
          value={rules.currency}
          onChange={(currency) => onChange({ currency: currency.toUpperCase() })}
        />
      </div>
      {rows.map((row, index) => {
        const set = (part: Partial<Typed>): void => change(rows.with(index, { ...row, ...part }));
        return (
          <div key={index} className="grid grid-cols-[1fr_1fr_1fr_auto] items-end gap-2">
            <SelectField
              label="Connection"
              options={[...new Set([...connections, row.connection])].map((id) => ({ value: id, label: id }))}
              value={row.connection}
              onChange={(connection) => set({ connection })}
            />
            <TextField
              label="Class"
              placeholder="Any other"
              value={row.storageClass}
              onChange={(name) => set({ storageClass: name.toUpperCase() })}
            />
            <TextField
              label="A GiB a month"
              type="number"
              min={0}
              step="any"
              required
              value={row.price}
              onChange={(price) => set({ price })}
            />
            <Button
              tone="quiet"
              icon={X}
              label={`Remove price ${index + 1}`}
              onClick={() => change(rows.toSpliced(index, 1))}
            />
          </div>
        );
      })}
      <Button
        small
        icon={Plus}
        className="justify-self-start"
        blockedBy={connections.length === 0 ? 'There is no connection yet.' : undefined}
        onClick={() => change([...rows, { connection: connections[0] ?? '', storageClass: '', price: '' }])}
      >
        Add a price
      </Button>
    </>
  );
}
