import { useQuery } from '@tanstack/react-query';
import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { connectionsQuery } from '@/components/context/queries';
import { Button } from '@/components/ui/button';
import { besideFieldClass, TextField } from '@/components/ui/form/fields';
import { SelectField } from '@/components/ui/form/select-field';
import type { SchemaForm } from '@/components/ui/form/use-schema-form';
import type { PriceDraft, SettingsDraft } from './settings-draft';

export function PriceFields({ form }: { form: SchemaForm<SettingsDraft> }): ReactNode {
  const connections = useQuery(connectionsQuery).data?.map(({ id }) => id) ?? [];
  const { currency, prices: rows } = form.values;
  const change = (prices: PriceDraft[]): void => form.set({ prices });
  return (
    <>
      <p className="text-xs text-muted">
        Estimates cover stored data only. They leave out requests, data transfer, and charges for minimum
        object sizes or durations.
      </p>
      <div className="[&_input]:w-28">
        <TextField
          label="Currency"
          maxLength={3}
          required
          pattern="[A-Z]{3}"
          {...form.field('currency', /^[A-Z]{0,2}$/.test(currency))}
          onChange={(typed) => form.set({ currency: typed.toUpperCase() })}
        />
      </div>
      {rows.map((row, index) => {
        const set = (part: Partial<PriceDraft>): void => change(rows.with(index, { ...row, ...part }));
        return (
          <div
            key={index}
            className="grid grid-cols-[1fr_1fr_auto] items-start gap-2 max-sm:border-t max-sm:pt-3 max-sm:*:first:col-span-3 sm:grid-cols-[1fr_1fr_1fr_auto]"
          >
            <SelectField
              label="Connection"
              {...form.status(`prices.${index}.connection`)}
              options={[...new Set([...connections, row.connection])].map((id) => ({ value: id, label: id }))}
              value={row.connection}
              onChange={(connection) => set({ connection })}
            />
            <TextField
              label="Storage class"
              {...form.status(
                `prices.${index}.storageClass`,
                row.storageClass === '' && row.perGiBMonth === '',
              )}
              placeholder="All other classes"
              value={row.storageClass}
              onChange={(name) => set({ storageClass: name.toUpperCase() })}
            />
            <TextField
              label="Monthly price per GiB"
              type="number"
              min={0}
              step="any"
              required
              {...form.status(`prices.${index}.perGiBMonth`)}
              value={row.perGiBMonth}
              onChange={(perGiBMonth) => set({ perGiBMonth })}
            />
            <Button
              tone="quiet"
              icon={X}
              className={besideFieldClass}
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
        onClick={() =>
          change([...rows, { connection: connections[0] ?? '', storageClass: '', perGiBMonth: '' }])
        }
      >
        Add a price
      </Button>
    </>
  );
}
