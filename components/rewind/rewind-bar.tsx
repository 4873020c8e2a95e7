import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { GitCompareArrows, ZoomIn, ZoomOut } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { closedPanel, useOpenBucket } from '@/components/context/open-bucket';
import { Button } from '@/components/ui/button';
import { ErrorView } from '@/components/ui/error-view';
import { TimeField } from '@/components/ui/form/time-field';
import { timelineQuery } from './queries';
import { TimePlot } from './time-plot';

const zoomBy = 8;

function LegendItem({ colour, children }: { colour: string; children: string }): ReactNode {
  return (
    <span className="flex items-center gap-1.5 text-xs text-secondary">
      <span className={`size-2 rounded-xs ${colour}`} />
      {children}
    </span>
  );
}

export function RewindBar({ at }: { at: string }): ReactNode {
  const { bucket, view, go, whyNotAllowed } = useOpenBucket();
  const [zooms, setZooms] = useState<{ from: string; to: string }[]>([]);
  const cannotList = whyNotAllowed('object:list', view.prefix);
  const {
    data: timeline,
    error,
    refetch,
  } = useQuery({
    ...timelineQuery(bucket, { prefix: view.prefix, ...zooms.at(-1) }),
    placeholderData: keepPreviousData,
    enabled: !cannotList,
  });
  const pick = (time: string | undefined): void =>
    time !== undefined ? go({ ...closedPanel, at: time }, 'replace') : undefined;
  const halfSpanMs = timeline ? (Date.parse(timeline.to) - Date.parse(timeline.from)) / zoomBy / 2 : 0;
  const around = (by: number): string => new Date(Date.parse(at) + by).toISOString();

  return (
    <section
      aria-label="Rewind"
      className="grid shrink-0 grid-cols-1 gap-3 border-b border-notice/25 bg-notice-soft px-4 py-3"
    >
      <div className="flex flex-wrap items-center gap-x-4 gap-y-2">
        <TimeField inline required label="As of" value={at} onChange={pick} />
        <div className="mr-auto flex gap-3">
          <LegendItem colour="bg-accent">Writes</LegendItem>
          <LegendItem colour="bg-danger">Deletes</LegendItem>
        </div>
        <div className="flex gap-1.5">
          <Button
            small
            icon={ZoomIn}
            label="Zoom in"
            blockedBy={halfSpanMs < 100 ? 'The bar cannot zoom in further.' : undefined}
            onClick={() => setZooms([...zooms, { from: around(-halfSpanMs), to: around(halfSpanMs) }])}
          />
          <Button
            small
            icon={ZoomOut}
            label="Zoom out"
            blockedBy={zooms.length === 0 ? 'The bar shows the whole history.' : undefined}
            onClick={() => setZooms(zooms.slice(0, -1))}
          />
          <Button
            small
            icon={GitCompareArrows}
            blockedBy={cannotList}
            aria-pressed={Boolean(view.changes)}
            className="aria-pressed:border-accent aria-pressed:text-accent"
            onClick={() => go({ changes: !view.changes, until: undefined })}
          >
            Changes since
          </Button>
        </div>
      </div>
      {error ? (
        <ErrorView error={error} onRetry={refetch} />
      ) : timeline && !cannotList ? (
        <TimePlot timeline={timeline} at={at} onPick={pick} />
      ) : (
        <p role="status" className="grid h-20 place-items-center text-xs text-muted">
          {cannotList ?? 'Reading the history…'}
        </p>
      )}
      {timeline?.complete === false && (
        <p className="text-xs text-secondary">
          The bar counts only 300,000 of this folder’s versions. Open a folder inside it to see them all.
        </p>
      )}
    </section>
  );
}
