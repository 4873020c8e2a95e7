import { useQuery } from '@tanstack/react-query';
import { Download, FileArchive, LoaderCircle } from 'lucide-react';
import { type ReactNode, useId } from 'react';
import { type FolderSelection, selectionBody, withoutDeleted } from '@/components/context/folder-selection';
import { useOpenBucket } from '@/components/context/open-bucket';
import { Button } from '@/components/ui/button';
import { ErrorView } from '@/components/ui/error-view';
import { Notice } from '@/components/ui/notice';
import { Dialog } from '@/components/ui/overlay/dialog';
import { sizeText } from '@/components/ui/size';
import { exactTime } from '@/components/ui/time';
import { api, apiUrl } from '@/lib/client/api';
import { count } from '@/lib/model/count';
import { visibleText } from '@/lib/model/keys';
import { startDownload } from './start-download';

export function ZipDialog({
  selection,
  onClose,
}: {
  selection: FolderSelection;
  onClose: () => void;
}): ReactNode {
  const { bucket, view } = useOpenBucket();
  const live = withoutDeleted(selection);
  const leftOut = selection.rows.length - live.rows.length;
  // A new plan is made each time the dialog opens, so that the figures shown match the downloaded ZIP.
  const {
    data: plan,
    error,
    refetch,
  } = useQuery({
    queryKey: ['zip', useId()],
    queryFn: ({ signal }) =>
      api('POST /connections/{connection}/buckets/{bucket}/archives', {
        params: bucket,
        body: { ...selectionBody(live), at: view.at },
        signal,
      }),
    staleTime: 'static',
    gcTime: 0,
    retry: false,
  });
  return (
    <Dialog
      title="Download as ZIP"
      description={`It holds the versions ${view.at ? `of ${exactTime(view.at)}` : 'that are current now'}. If one cannot be read, your browser marks the download as failed.`}
      onClose={onClose}
    >
      {error ? (
        <ErrorView error={error} onRetry={refetch} />
      ) : (
        <div
          role="status"
          className="flex h-15 items-center gap-3 rounded-md border bg-sunken px-3 text-[13px]"
        >
          {plan ? (
            <FileArchive className="size-5 text-muted" />
          ) : (
            <LoaderCircle className="size-5 animate-spin text-muted" />
          )}
          {plan ? (
            <div className="min-w-0">
              <bdi className="block truncate font-medium">{visibleText(plan.name)}</bdi>
              <p className="text-secondary">
                {count(plan.files, 'file')}, {sizeText(plan.bytes)}
              </p>
            </div>
          ) : (
            'Counting the files…'
          )}
        </div>
      )}
      {plan && plan.renamed > 0 && (
        <Notice tone="notice">
          <p>
            {count(plan.renamed, 'name')} will be changed in the ZIP, so that every file unpacks inside the
            folder and none replaces another.
          </p>
          <ul
            tabIndex={0}
            aria-label="Changed names"
            className="mt-2 grid max-h-40 gap-1 overflow-y-auto text-xs"
          >
            {plan.renames.map(({ from, to }) => (
              <li key={to}>
                <bdi>{visibleText(from)}</bdi> → <bdi className="font-medium">{visibleText(to)}</bdi>
              </li>
            ))}
            {plan.renamed > plan.renames.length && (
              <li>and {count(plan.renamed - plan.renames.length, 'more name')}</li>
            )}
          </ul>
        </Notice>
      )}
      {plan?.warning && <Notice>{plan.warning}</Notice>}
      {leftOut > 0 && <Notice>The ZIP leaves out {count(leftOut, 'deleted row')}.</Notice>}
      <div className="mt-1 flex justify-end gap-2">
        <Button onClick={onClose}>Cancel</Button>
        <Button
          tone="primary"
          icon={Download}
          blockedBy={plan ? undefined : (error?.message ?? 'The files are still being counted.')}
          onClick={() => {
            if (plan) startDownload(apiUrl('GET /archives/{id}', { params: { id: plan.id } }));
            onClose();
          }}
        >
          Download
        </Button>
      </div>
    </Dialog>
  );
}
