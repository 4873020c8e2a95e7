import { ListFilter, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '@/components/ui/button';
import { TextField } from '@/components/ui/form/fields';
import { localSubmit } from '@/components/ui/form/local-submit';
import { SearchField } from '@/components/ui/form/search-field';
import { SelectField } from '@/components/ui/form/select-field';
import { TimeField } from '@/components/ui/form/time-field';
import { Toolbar } from '@/components/ui/layout/toolbar';
import { FormDialog } from '@/components/ui/overlay/dialog';
import type { SearchChange } from '@/components/ui/search-state';
import { exactTime } from '@/components/ui/time';
import { actionLabel } from '@/lib/model/audit-actions';
import { visibleText } from '@/lib/model/keys';
import { auditCategories, type AuditFilters } from '@/lib/model/schemas/audit';
import { categoryLabels, outcomes, outcomeWords } from './labels';

/** The filters that have no field in the bar. Each is shown there while it is set. */
const filterLabels = {
  connection: 'Connection',
  bucket: 'Bucket',
  prefix: 'Folder or prefix',
  key: 'Exact key',
  from: 'From',
  to: 'Before',
  actor: 'Done by',
  action: 'Action',
  jobId: 'Job',
} as const;
type FilterName = keyof typeof filterLabels;

const asTime = (text: string | undefined): string | undefined =>
  Number.isNaN(Date.parse(text ?? '')) ? undefined : text;

function filterText(name: FilterName, value: string): string {
  if ((name === 'from' || name === 'to') && asTime(value)) return exactTime(value);
  return visibleText(name === 'action' ? actionLabel(value) : value);
}

interface FilterProps {
  filters: AuditFilters;
  /** The page is about one folder of one bucket, which its heading names. */
  inBucket: boolean;
  onChange: (change: SearchChange) => void;
}

function FiltersDialog({
  filters,
  inBucket,
  onChange,
  onClose,
}: FilterProps & { onClose: () => void }): ReactNode {
  const [typed, setTyped] = useState<SearchChange>({});
  const values: SearchChange = { ...filters, ...typed };
  const names = inBucket ? (['key'] as const) : (['connection', 'bucket', 'prefix', 'key'] as const);
  return (
    <FormDialog
      title="More filters"
      mutation={localSubmit(() => onChange(typed))}
      action="Apply"
      onClose={onClose}
    >
      <div className="grid grid-cols-1 gap-3 sm:not-has-[>:only-child]:grid-cols-2">
        {names.map((name) => (
          <TextField
            key={name}
            label={filterLabels[name]}
            value={values[name] ?? ''}
            onChange={(text) => setTyped({ ...typed, [name]: text })}
          />
        ))}
      </div>
      {(['from', 'to'] as const).map((name) => (
        <TimeField
          key={name}
          label={filterLabels[name]}
          value={asTime(values[name])}
          onChange={(time) => setTyped({ ...typed, [name]: time })}
        />
      ))}
    </FormDialog>
  );
}

export function FilterBar(props: FilterProps): ReactNode {
  const { filters, inBucket, onChange } = props;
  const [open, setOpen] = useState(false);
  return (
    <Toolbar>
      <SearchField
        label="Search by file name or email"
        placeholder="Part of a file name or an email…"
        className="w-full @2xl:w-72"
        value={filters.q}
        onChange={(q) => onChange({ q: q?.slice(0, 200) })}
      />
      <div className="flex min-w-0 gap-2 *:not-first:shrink-0">
        <SelectField
          compact
          label="Category"
          options={[
            { value: '', label: 'All categories' },
            ...auditCategories.map((value) => ({ value, label: categoryLabels[value] })),
          ]}
          value={filters.category ?? ''}
          onChange={(category) => onChange({ category })}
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
          <span className="@max-md:sr-only">More filters</span>
        </Button>
      </div>
      {(Object.keys(filterLabels) as FilterName[]).map((name) => {
        const value = inBucket && name === 'prefix' ? undefined : filters[name];
        return (
          value && (
            <span
              key={name}
              className="flex h-7 max-w-full items-center gap-1 rounded-[5px] bg-accent-soft pl-2 text-xs"
            >
              <span className="shrink-0 text-secondary">{filterLabels[name]}</span>
              <bdi className="truncate font-medium whitespace-pre text-accent">{filterText(name, value)}</bdi>
              <Button
                tone="quiet"
                small
                icon={X}
                label={`Clear the filter ${filterLabels[name]}`}
                onClick={() => onChange({ [name]: undefined })}
              />
            </span>
          )
        );
      })}
      {open && <FiltersDialog {...props} onClose={() => setOpen(false)} />}
    </Toolbar>
  );
}
