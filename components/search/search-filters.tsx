import { SlidersHorizontal } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { placeLabel } from '@/components/context/key-label';
import { Button } from '@/components/ui/button';
import { CheckField, TextField } from '@/components/ui/form/fields';
import { localSubmit } from '@/components/ui/form/local-submit';
import { SearchField } from '@/components/ui/form/search-field';
import { SelectField } from '@/components/ui/form/select-field';
import { Toolbar } from '@/components/ui/layout/toolbar';
import { FormDialog } from '@/components/ui/overlay/dialog';
import type { SearchChange } from '@/components/ui/search-state';
import type { Input } from '@/lib/client/api';
import { MiB } from '@/lib/model/objects/parts';

type Query = NonNullable<Input<'GET /search/export'>['query']>;

export function queryOf(search: URLSearchParams): Query {
  const { minMiB, maxMiB, from, to, ...rest } = Object.fromEntries(
    [...search].filter(([name]) => names.includes(name)),
  );
  const bytes = (amount?: string): number | undefined =>
    amount && Number(amount) >= 0 ? Math.round(Number(amount) * MiB) : undefined;
  const startOf = (day: string | undefined, daysLater: number): string | undefined => {
    const time = new Date(`${day}T00:00`);
    time.setDate(time.getDate() + daysLater);
    return Number.isNaN(time.getTime()) ? undefined : time.toISOString();
  };
  return {
    ...rest,
    // Spaces around a filter are a typing mistake, and the server splits the words of `q` itself.
    ...Object.fromEntries(
      ['storageClass', 'tag', 'metadata'].map((name) => [name, rest[name]?.trim() || undefined]),
    ),
    minSize: bytes(minMiB),
    maxSize: bytes(maxMiB),
    after: startOf(from, 0),
    before: startOf(to, 1),
  };
}

const fields = [
  { name: 'minMiB', label: 'Minimum size (MiB)', type: 'number', min: 0, step: 'any' },
  { name: 'maxMiB', label: 'Maximum size (MiB)', type: 'number', min: 0, step: 'any' },
  { name: 'from', label: 'Modified on or after', type: 'date' },
  { name: 'to', label: 'Modified on or before', type: 'date' },
  { name: 'storageClass', label: 'Storage class', placeholder: 'Any' },
  { name: 'tag', label: 'Tag', placeholder: 'name or name=value' },
  { name: 'metadata', label: 'Metadata', placeholder: 'name or name=value' },
];
const filterNames = [...fields.map(({ name }) => name), 'deleted', 'live'];
const names = ['q', 'connection', 'bucket', 'prefix', ...filterNames];

const deletedChoices = [
  { value: '', label: 'Exclude' },
  { value: 'true', label: 'Include' },
  { value: 'only', label: 'Only deleted' },
];

function FiltersDialog({ search, onChange, onClose }: FiltersProps & { onClose: () => void }): ReactNode {
  const [draft, setDraft] = useState<SearchChange>(() =>
    Object.fromEntries(filterNames.map((name) => [name, search.get(name) ?? ''])),
  );
  return (
    <FormDialog
      title="Search filters"
      description="Filtering by tag or metadata is slower, because each object has to be read."
      action="Apply"
      mutation={localSubmit(() => onChange(draft))}
      onClose={onClose}
    >
      <div className="grid grid-cols-2 items-start gap-3">
        {fields.map(({ name, ...field }) => (
          <TextField
            key={name}
            {...field}
            value={draft[name] ?? ''}
            onChange={(value) => setDraft({ ...draft, [name]: value })}
          />
        ))}
        <SelectField
          label="Deleted objects"
          options={deletedChoices}
          value={draft.deleted ?? ''}
          onChange={(deleted) => setDraft({ ...draft, deleted })}
        />
      </div>
      <CheckField
        label="Search storage directly instead of the last scan"
        hint="This is slower, but it finds files that other tools wrote since the scan."
        checked={Boolean(draft.live)}
        onChange={(live) => setDraft({ ...draft, live: live ? 'true' : '' })}
      />
    </FormDialog>
  );
}

interface FiltersProps {
  search: URLSearchParams;
  onChange: (change: SearchChange) => void;
}

export function SearchFilters({ children, ...props }: FiltersProps & { children: ReactNode }): ReactNode {
  const { search, onChange } = props;
  const [filtersOpen, setFiltersOpen] = useState(false);
  const { connection, bucket, prefix } = Object.fromEntries(search);
  const set = filterNames.filter((name) => search.has(name)).length;
  return (
    <Toolbar>
      <SearchField
        label="Search for"
        placeholder="Words from a name, or a pattern such as *.csv"
        className="flex-1 basis-60"
        autoFocus={!hasCriteria(search)}
        value={search.get('q') ?? undefined}
        onChange={(q) => onChange({ q })}
      />
      <Button small icon={SlidersHorizontal} onClick={() => setFiltersOpen(true)}>
        {set > 0 ? `Filters (${set})` : 'Filters'}
      </Button>
      {children}
      <p className="min-w-0 truncate text-[13px] text-secondary">
        <bdi>{connection ? `In ${placeLabel({ connection, bucket, prefix })}` : 'All buckets'}</bdi>
      </p>
      {bucket && (
        <Button
          small
          onClick={() =>
            onChange(prefix ? { prefix: undefined } : { connection: undefined, bucket: undefined })
          }
        >
          {prefix ? 'Search the whole bucket' : 'Search all buckets'}
        </Button>
      )}
      {filtersOpen && <FiltersDialog {...props} onClose={() => setFiltersOpen(false)} />}
    </Toolbar>
  );
}

export const hasCriteria = (search: URLSearchParams): boolean =>
  ['q', ...filterNames].some((name) => search.get(name)?.trim());
