import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useMemo, useState } from 'react';
import { Button } from '@/components/ui/button';
import { optionsOf } from '@/components/ui/form/options-of';
import { SearchField } from '@/components/ui/form/search-field';
import { SelectField } from '@/components/ui/form/select-field';
import { StatusBar } from '@/components/ui/layout/status-bar';
import { Toolbar } from '@/components/ui/layout/toolbar';
import { NoticeStrip } from '@/components/ui/notice';
import type { Listing } from '@/lib/client/preview/archive/listing';
import type { Content } from '@/lib/client/preview/open-content';
import { decodeWhole, type Encoding, encodingLabels } from '@/lib/client/text/encodings';
import { useContentQuery } from '../use-content-query';
import type { ViewProps } from '../view-props';
import { EntryTable } from './entry-table';
import { FormatLoaded } from './format-loaded';
import { TaskFailure } from './task-failure';
import { useCancellable } from './use-cancellable';

type Format = 'zip' | 'tar';
/** Browsers cannot decode this default of the ZIP format, so the names come already decoded with it. */
type NameEncoding = Encoding | 'ibm437';

const labels = optionsOf(encodingLabels).filter(({ value }) => !value.startsWith('utf-16'));
const nameEncodings: Record<Format, { value: NameEncoding; label: string }[]> = {
  zip: [{ value: 'ibm437', label: 'IBM 437 (DOS)' }, ...labels],
  tar: labels,
};

function Entries({
  first,
  format,
  controls,
}: {
  first: Listing;
  format: Format;
  controls: ReactNode;
}): ReactNode {
  const [{ entries, notice, more }, setListing] = useState(first);
  const [filter, setFilter] = useState<string>();
  const [encoding, setEncoding] = useState<NameEncoding>(format === 'zip' ? 'ibm437' : 'windows-1252');
  const { nextSignal } = useCancellable();
  const reading = useMutation({
    mutationFn: (read: NonNullable<Listing['more']>) => read(nextSignal()),
    onSuccess: setListing,
  });
  const hasRawNames = useMemo(() => entries.some(({ rawName }) => rawName), [entries]);
  const shown = useMemo(() => {
    const wanted = filter?.normalize().toLowerCase();
    return entries
      .map((entry, index) => ({
        ...entry,
        index,
        name: entry.rawName && encoding !== 'ibm437' ? decodeWhole(entry.rawName, encoding) : entry.name,
      }))
      .filter(({ name }) => !wanted || name.normalize().toLowerCase().includes(wanted));
  }, [entries, encoding, filter]);
  return (
    <>
      {notice && <NoticeStrip>{notice}</NoticeStrip>}
      {hasRawNames && (
        <NoticeStrip>
          Some names are not in Unicode. If they look wrong, choose their encoding below.
        </NoticeStrip>
      )}
      <Toolbar>
        <SearchField
          label="Filter entries"
          placeholder="Filter entries"
          className="flex-1"
          value={filter}
          onChange={setFilter}
        />
        {more && (
          <Button small pending={reading.isPending} onClick={() => reading.mutate(more)}>
            List more entries
          </Button>
        )}
      </Toolbar>
      <TaskFailure error={reading.error} />
      <EntryTable
        entries={shown}
        emptyText={filter ? 'No entry matches the filter.' : 'This archive has no entries.'}
      />
      <StatusBar>
        {controls}
        {hasRawNames && (
          <div className="w-36 text-content">
            <SelectField
              compact
              label="Encoding of names"
              options={nameEncodings[format]}
              value={encoding}
              onChange={setEncoding}
            />
          </div>
        )}
        <p role="status" className="ml-auto">
          {filter && `${shown.length.toLocaleString('en')} of `}
          {entries.length.toLocaleString('en')} {entries.length === 1 ? 'entry' : 'entries'}
        </p>
      </StatusBar>
    </>
  );
}

interface ArchiveViewProps extends ViewProps {
  format: Format;
  list: (content: Content, signal: AbortSignal) => Promise<Listing>;
}

export function ArchiveView({ content, controls, format, list }: ArchiveViewProps): ReactNode {
  const listing = useContentQuery(content.source, [format], (signal) => list(content, signal));
  return (
    <FormatLoaded query={listing} controls={controls}>
      {(first) => <Entries first={first} format={format} controls={controls} />}
    </FormatLoaded>
  );
}
