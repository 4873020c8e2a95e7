import { useInfiniteQuery, useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { ScrollText, Upload } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { describeEntry } from '@/components/audit/describe-entry';
import { OutcomeBadge } from '@/components/audit/outcome-badge';
import { keyLabel } from '@/components/context/key-label';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { Item, Items } from '@/components/ui/layout/items';
import { Loaded } from '@/components/ui/loaded';
import { Confirm } from '@/components/ui/overlay/confirm';
import { sizeText } from '@/components/ui/size';
import { timeColumn } from '@/components/ui/table/columns';
import { type Column, Table } from '@/components/ui/table/table';
import { Time } from '@/components/ui/time';
import { api } from '@/lib/client/api';
import { visibleText } from '@/lib/model/keys';
import type { AuditEntry } from '@/lib/model/schemas/audit';
import type { Share, UnfinishedUpload } from '@/lib/model/schemas/share';
import { shareLogQuery, sharesKey, unfinishedUploadsQuery } from './queries';

const logColumns: Column<AuditEntry>[] = [
  timeColumn('When', 'w-18', ({ time }) => time),
  {
    header: 'What',
    className: 'min-w-0 flex-1',
    cell: (entry) => {
      const { sentence, remarks } = describeEntry(entry);
      return (
        <div className="grid min-w-0 grid-cols-1" title={[`${sentence}.`, ...remarks].join(' ')}>
          <bdi className="truncate text-[13px]">{sentence}</bdi>
          <bdi className="line-clamp-2 text-xs whitespace-normal text-muted">{remarks.join(' ')}</bdi>
        </div>
      );
    },
  },
  {
    header: 'From',
    className: 'w-26 @max-md:hidden',
    cell: ({ address }) => (
      <span title={address} className="truncate font-mono text-xs text-muted">
        {address}
      </span>
    ),
  },
  { header: 'Outcome', className: 'w-18', cell: ({ outcome }) => <OutcomeBadge outcome={outcome} /> },
];

export function AccessLog({ id }: { id: string }): ReactNode {
  const log = useInfiniteQuery(shareLogQuery(id));
  return (
    <div className="flex min-h-56 flex-1 flex-col">
      <Table
        label="Access log"
        columns={logColumns}
        rows={log.data ?? []}
        rowKey={({ seq }) => String(seq)}
        rowHeight={60}
        paging={log}
        empty={<EmptyState icon={ScrollText} text="Nobody has opened this link yet." />}
      />
    </div>
  );
}

export function UnfinishedUploads({ share: { id, path } }: { share: Share }): ReactNode {
  const queryClient = useQueryClient();
  const uploads = useQuery(unfinishedUploadsQuery(id));
  const [cancelling, setCancelling] = useState<UnfinishedUpload>();
  const cancel = useMutation({
    mutationFn: () =>
      api('DELETE /shares/{id}/uploads/{uploadId}', { params: { id, uploadId: cancelling?.id ?? '' } }),
    onSuccess: () => queryClient.invalidateQueries({ queryKey: sharesKey }),
  });
  return (
    <div className="max-h-56 shrink-0 overflow-y-auto border-b p-4">
      <Loaded query={uploads}>
        {({ entries }) => (
          <Items label="Unfinished uploads" empty="There are no unfinished uploads.">
            {entries.map((upload) => (
              <Item
                key={upload.id}
                icon={Upload}
                title={<bdi>{visibleText(upload.key.slice(path.length))}</bdi>}
                note={
                  <>
                    Unfinished, {sizeText(upload.size)}
                    {upload.sender && <bdi>, from {visibleText(upload.sender)}</bdi>}, last active{' '}
                    <Time value={upload.activeAt} />
                  </>
                }
              >
                <Button small onClick={() => setCancelling(upload)}>
                  Cancel upload
                </Button>
              </Item>
            ))}
          </Items>
        )}
      </Loaded>
      {cancelling && (
        <Confirm
          title={`Cancel the upload of ${keyLabel(cancelling.key)}?`}
          description="The parts that have arrived are deleted. If the sender continues, the file starts again from the beginning."
          action="Cancel upload"
          mutation={cancel}
          onClose={() => setCancelling(undefined)}
        />
      )}
    </div>
  );
}
