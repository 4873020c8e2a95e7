import { ListFilter, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '@/components/ui/button';
import { TextField } from '@/components/ui/form/fields';
import { localSubmit } from '@/components/ui/form/local-submit';
import { SearchField } from '@/components/ui/form/search-field';
import { SelectField } from '@/components/ui/form/select-field';
import { Toolbar } from '@/components/ui/layout/toolbar';
import { FormDialog } from '@/components/ui/overlay/dialog';
import type { SearchChange } from '@/components/ui/search-state';
import { exactTime, fieldTime } from '@/components/ui/time';
import { actionLabel } from '@/lib/model/audit-actions';
import { visibleText } from '@/lib/model/keys';
import type { AuditFilters } from '@/lib/model/schemas/audit';
import { actionKinds, outcomes, outcomeWords } from './labels';

/** The filters that have no field in the bar. */
const moreFilters = [
  { name: 'connection', label: 'Connection' },
  { name: 'bucket', label: 'Bucket' },
  { name: 'prefix', label: 'Key starts with' },
  { name: 'key', label: 'Exact key' },
  { name: 'from', label: 'From', time: true },
  { name: 'to', label: 'Before', time: true },
] as const;

const isTime = (text: string | undefined): text is string => !Number.isNaN(Date.parse(text ?? ''));

const localTime = (time: string | undefined): string => (isTime(time) ? fieldTime(new Date(time)) : '');

interface FilterProps {
  filters: AuditFilters;
  onChange: (change: SearchChange) => void;
}

function FiltersDialog({ filters, onChange, onClose }: FilterProps & { onClose: () => void }): ReactNode {
  const [typed, setTyped] = useState<SearchChange>({});
  const apply = localSubmit(() => {
    const times = (['from', 'to'] as const).flatMap((name) => {
      const text = typed[name];
      return isTime(text) ? [[name, new Date(text).toISOString()] as const] : [];
    });
    onChange({ ...typed, ...Object.fromEntries(times) });
  });
  return (
    <FormDialog
      title="Filter by place and time"
      description="Times are in this device’s time zone."
      mutation={apply}
      action="Apply"
      onClose={onClose}
    >
      <div className="grid grid-cols-1 gap-3 sm:grid-cols-2">
        {moreFilters.map((filter) => (
          <TextField
            key={filter.name}
            label={filter.label}
            type={'time' in filter ? 'datetime-local' : 'text'}
            className="text-[13px]"
            value={
              typed[filter.name] ??
              ('time' in filter ? localTime(filters[filter.name]) : (filters[filter.name] ?? ''))
            }
            onChange={(text) => setTyped({ ...typed, [filter.name]: text })}
          />
        ))}
      </div>
    </FormDialog>
  );
}

export function FilterBar({ filters, onChange }: FilterProps): ReactNode {
  const [open, setOpen] = useState(false);
  const { action = '' } = filters;
  const unlisted = action !== '' && !actionKinds.some(({ value }) => value === action);
  return (
    <Toolbar>
      <SearchField
        label="Filter by who"
        placeholder="Email starts with…"
        className="w-full @xl:w-52"
        value={filters.actor}
        onChange={(actor) => onChange({ actor })}
      />
      <SelectField
        compact
        label="Action"
        options={[
          { value: '', label: 'Any action' },
          ...actionKinds,
          ...(unlisted ? [{ value: action, label: actionLabel(action) }] : []),
        ]}
        value={action}
        onChange={(next) => onChange({ action: next })}
      />
      <SelectField
        compact
        label="Outcome"
        options={[
          { value: '', label: 'Any outcome' },
          ...outcomes.map((value) => ({ value, label: outcomeWords[value].label })),
        ]}
        value={filters.outcome ?? ''}
        onChange={(outcome) => onChange({ outcome })}
      />
      <Button small icon={ListFilter} onClick={() => setOpen(true)}>
        <span className="@max-md:sr-only">Place and time</span>
      </Button>
      {moreFilters.map((filter) => {
        const value = filters[filter.name];
        return (
          value && (
            <span
              key={filter.name}
              className="flex h-7 max-w-full items-center gap-1 rounded-[5px] bg-accent-soft pl-2 text-xs"
            >
              <span className="shrink-0 text-secondary">{filter.label}</span>
              <bdi className="truncate font-medium whitespace-pre text-accent">
                {'time' in filter && isTime(value) ? exactTime(value) : visibleText(value)}
              </bdi>
              <Button
                tone="quiet"
                small
                icon={X}
                label={`Clear the filter ${filter.label}`}
                onClick={() => onChange({ [filter.name]: undefined })}
              />
            </span>
          )
        );
      })}
      {open && <FiltersDialog filters={filters} onChange={onChange} onClose={() => setOpen(false)} />}
    </Toolbar>
  );
}
