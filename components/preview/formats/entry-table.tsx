import { useMutation } from '@tanstack/react-query';
import { Download, FileArchive } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { StatusBar } from '@/components/ui/layout/status-bar';
import { sizeText } from '@/components/ui/size';
import { sizeColumn, textColumn } from '@/components/ui/table/columns';
import { type Column, Table } from '@/components/ui/table/table';
import type { ArchiveEntry } from '@/lib/client/preview/archive/listing';
import { unpackEntry, whyNoDownload } from '@/lib/client/preview/archive/unpack-entry';
import { nameOf, parentOf, visibleText } from '@/lib/model/keys';
import { TaskFailure } from './task-failure';
import { useCancellable } from './use-cancellable';

/** An archive can hold a name twice, so its position identifies an entry. */
type Row = ArchiveEntry & { index: number };

/** The browser needs the address only until the download has started. */
const keepBlobMs = 60_000;

function save(content: Blob, path: string): void {
  const href = URL.createObjectURL(content);
  const download = path.split(/[/\\]/).at(-1) || 'entry';
  Object.assign(document.createElement('a'), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), keepBlobMs);
}

/** Most ZIP files store a time without its zone, so it is shown as a plain date and time. */
function modifiedText({ modified }: Row): string | undefined {
  if (!modified || Number.isNaN(modified.getTime())) return undefined;
  return modified.toLocaleString('sv', { dateStyle: 'short', timeStyle: 'short' });
}

/** A long path loses the end of its folders first, so that the file's own name stays visible. */
function EntryName({ name, note }: Row): ReactNode {
  const folder = nameOf(name) ? parentOf(name) : '';
  const path = visibleText(name);
  return (
    <span
      title={note ? `${path} (${visibleText(note)})` : path}
      className="flex min-w-0 items-baseline text-[13px]"
    >
      <bdi className="max-w-fit min-w-0 flex-1 truncate text-muted">{visibleText(folder)}</bdi>
      <bdi className="truncate">{visibleText(name.slice(folder.length))}</bdi>
      {note && <bdi className="ml-2 max-w-1/2 shrink-0 truncate text-xs text-muted">{visibleText(note)}</bdi>}
    </span>
  );
}

export function EntryTable({ entries, emptyText }: { entries: Row[]; emptyText: string }): ReactNode {
  const [unpackedBytes, setUnpackedBytes] = useState(0);
  const { nextSignal, cancel } = useCancellable();
  const download = useMutation({
    onMutate: () => setUnpackedBytes(0),
    mutationFn: async (entry: Row) =>
      save(await unpackEntry(entry, setUnpackedBytes, nextSignal()), entry.name),
  });
  const running = download.isPending ? download.variables : undefined;
  const columns: Column<Row>[] = [
    { header: 'Name', className: 'min-w-0 flex-1', cell: (entry) => <EntryName {...entry} /> },
    sizeColumn('Size', '', ({ size }) => size),
    textColumn('Modified', 'w-30 @max-md:hidden', modifiedText),
    {
      header: 'Actions',
      hideHeader: true,
      className: 'w-7 justify-end',
      cell: (entry) =>
        entry.open && (
          <Button
            small
            tone="quiet"
            icon={Download}
            label={`Download ${visibleText(entry.name)}`}
            pending={running?.index === entry.index}
            blockedBy={
              running && running.index !== entry.index
                ? 'Another entry is being downloaded.'
                : whyNoDownload(entry)
            }
            onClick={() => download.mutate(entry)}
          />
        ),
    },
  ];
  return (
    <>
      <Table
        label="Entries"
        columns={columns}
        rows={entries}
        rowKey={({ index }) => String(index)}
        empty={<EmptyState icon={FileArchive} text={emptyText} />}
      />
      <TaskFailure error={download.error} />
      {running && (
        <StatusBar>
          <p role="status" className="flex-1">
            Unpacked {sizeText(unpackedBytes)} of {sizeText(running.size ?? 0)}
          </p>
          <Button small onClick={cancel}>
            Cancel
          </Button>
        </StatusBar>
      )}
    </>
  );
}
