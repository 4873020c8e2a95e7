import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { ArrowLeft, FileX } from 'lucide-react';
import type { ReactNode } from 'react';
import { useOpenBucket } from '@/components/context/open-bucket';
import { objectQuery } from '@/components/context/queries';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { SelectField } from '@/components/ui/form/select-field';
import { Loaded } from '@/components/ui/loaded';
import { sizeText } from '@/components/ui/size';
import { exactTime } from '@/components/ui/time';
import { AttributeChanges } from './attribute-changes';
import { ContentChanges } from './content-changes';
import { historyQuery } from './queries';

/** Compares two versions of one key. If the address names no second version, the current one is used. */
export function Comparison({ objectKey: key, before }: { objectKey: string; before: string }): ReactNode {
  const { bucket, view, go } = useOpenBucket();
  const history = useInfiniteQuery(historyQuery(bucket, key));
  const left = useQuery(objectQuery(bucket, { key, versionId: before }));
  const right = useQuery(objectQuery(bucket, { key, versionId: view.version }));
  const options = (history.data ?? [])
    .filter(({ kind }) => kind === 'version')
    .map(({ versionId, lastModified, size = 0, latest }) => ({
      value: versionId,
      label: `${exactTime(lastModified)} · ${sizeText(size)} · ${latest ? 'current' : versionId.slice(-8)}`,
    }));
  const side = (label: string, value: string, part: 'compare' | 'version'): ReactNode => (
    <SelectField
      label={label}
      options={
        options.some((option) => option.value === value) ? options : [...options, { value, label: value }]
      }
      value={value}
      onChange={(versionId) => go({ [part]: versionId }, 'replace')}
    />
  );
  return (
    <>
      <div className="grid grid-cols-1 gap-3 @xl:grid-cols-2 border-b p-4 pt-2">
        <div className="col-span-full -ml-2 flex justify-between">
          <Button
            tone="quiet"
            small
            icon={ArrowLeft}
            onClick={() => go({ compare: undefined, version: undefined })}
          >
            Back to the history
          </Button>
          {history.hasNextPage && (
            <Button small pending={history.isFetching} onClick={() => void history.fetchNextPage()}>
              Load older versions
            </Button>
          )}
        </div>
        {side('Before', before, 'compare')}
        {side('After', view.version ?? right.data?.versionId ?? 'null', 'version')}
      </div>
      <Loaded query={left}>
        {(a) => (
          <Loaded query={right}>
            {(b) =>
              a && b ? (
                <>
                  <AttributeChanges before={a} after={b} />
                  <ContentChanges key={a.revision + b.revision} before={a} after={b} />
                </>
              ) : (
                <EmptyState
                  icon={FileX}
                  text="One of these versions is no longer in storage. Choose another."
                />
              )
            }
          </Loaded>
        )}
      </Loaded>
    </>
  );
}
