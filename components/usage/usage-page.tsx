'use client';

import { useQuery } from '@tanstack/react-query';
import { ChartPie } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { BucketShell } from '@/components/context/bucket-shell';
import { EmptyState } from '@/components/ui/empty-state';
import { Card } from '@/components/ui/layout/card';
import { Items } from '@/components/ui/layout/items';
import { PageBody } from '@/components/ui/layout/page-body';
import { LinkButton } from '@/components/ui/link-button';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { useSearchState } from '@/components/ui/search-state';
import { Size } from '@/components/ui/size';
import { useNow } from '@/components/ui/use-now';
import { bucketPage, type BucketRef, folderPath } from '@/lib/client/address';
import { count } from '@/lib/model/count';
import { parentOf, visibleText } from '@/lib/model/keys';
import type { Amount, Usage } from '@/lib/model/schemas/usage';
import { FindingItem } from './finding-item';
import { byAge, costText } from './labels';
import { scanQuery, usageQuery } from './queries';
import { ScanControls } from './scan-controls';
import { Treemap } from './treemap';
import { TrendChart } from './trend-chart';
import { WatchesCard } from './watches-card';

interface Place {
  bucket: BucketRef;
  prefix: string;
}

function Totals({ usage }: { usage: Usage }): ReactNode {
  const { current, noncurrent, markers, incompleteUploads, uploadsListed } = usage;
  const cost = costText(usage);
  const sized = ({ bytes }: Amount): ReactNode => <Size bytes={bytes} />;
  const totals: [string, ReactNode, string][] = [
    ['Current objects', sized(current), count(current.count, 'object')],
    ['Old versions', sized(noncurrent), count(noncurrent.count, 'version')],
    [
      'Delete markers',
      markers.count.toLocaleString('en'),
      count(usage.loneMarkers.count, 'orphaned delete marker'),
    ],
    [
      'Incomplete uploads',
      uploadsListed ? sized(incompleteUploads) : 'Unknown',
      uploadsListed ? count(incompleteUploads.count, 'upload') : 'Storage does not list uploads',
    ],
    [
      'Monthly cost',
      cost ?? 'Unknown',
      cost ? 'Estimate for storage only' : 'Prices are set in Admin settings',
    ],
  ];
  return (
    <ul aria-label="Totals" className="grid grid-cols-2 gap-3 @3xl:grid-cols-5">
      {totals.map(([label, figure, note]) => (
        <li
          key={label}
          className="grid content-start gap-1 rounded-md border bg-sunken px-3 py-2.5 @max-3xl:last:col-span-2"
        >
          <span className="eyebrow">{label}</span>
          <span className="text-xl font-semibold tracking-tight">{figure}</span>
          <span className="text-xs text-muted">{note}</span>
        </li>
      ))}
    </ul>
  );
}

function Ranking({
  title,
  bucket,
  prefix,
  rows,
  ofVersions,
}: Place & { title: string; rows: Usage['largest']; ofVersions?: boolean }): ReactNode {
  return (
    <Card title={title}>
      {rows.length === 0 && (
        <p className="text-[13px] text-muted">
          {ofVersions ? 'No object has more than one version.' : 'There are no objects here.'}
        </p>
      )}
      <ol className="-my-1 text-[13px] empty:hidden">
        {rows.slice(0, 10).map(({ key, count: versions, bytes }) => (
          <li key={key} className="flex h-7 items-center gap-3 whitespace-nowrap">
            <Link
              href={folderPath(bucket, {
                prefix: parentOf(key),
                key,
                tab: ofVersions ? 'history' : undefined,
              })}
              prefetch={false}
              className="mr-auto truncate py-0.5 hover:underline"
            >
              <bdi>{visibleText(key.slice(prefix.length) || key)}</bdi>
            </Link>
            {ofVersions && <span className="text-muted">{count(versions, 'version')}</span>}
            <Size bytes={bytes} aligned />
          </li>
        ))}
      </ol>
    </Card>
  );
}

function SplitBars({ title, parts }: { title: string; parts: [string, Amount][] }): ReactNode {
  const total = parts.reduce((sum, [, { bytes }]) => sum + bytes, 0);
  return (
    <Card title={title}>
      {parts.length === 0 && <p className="text-[13px] text-muted">Nothing is stored.</p>}
      {parts.map(([name, { count, bytes }]) => (
        <div key={name} className="grid grid-cols-1 gap-1 text-[13px]">
          <div className="flex gap-2">
            <span className="truncate">{name}</span>
            <span className="mr-auto text-muted">{count.toLocaleString('en')}</span>
            <Size bytes={bytes} />
          </div>
          <div className="h-1.5 rounded-full bg-hover">
            <div
              className="h-full min-w-0.5 rounded-full bg-accent"
              style={{ width: `${(100 * bytes) / (total || 1)}%` }}
            />
          </div>
        </div>
      ))}
    </Card>
  );
}

const largestFirst = (split: Usage['byClass']): [string, Amount][] =>
  Object.entries(split).sort(([, a], [, b]) => b.bytes - a.bytes);

function Figures({ scannedAt, ...place }: Place & { scannedAt: string }): ReactNode {
  const { bucket, prefix } = place;
  const query = useQuery(usageQuery(bucket, prefix, scannedAt));
  const now = useNow();
  return (
    <Loaded query={query}>
      {(usage) => (
        <>
          {usage.partial && <Notice>These figures cover only the folders that you can list.</Notice>}
          {usage.behind && (
            <Notice tone="notice">Some recent changes made in Strata are not in these figures yet.</Notice>
          )}
          <Totals usage={usage} />
          {usage.findings.length > 0 && !query.isPlaceholderData && (
            <Items label="Findings">
              {usage.findings.map((finding) => (
                <FindingItem key={finding.kind} {...place} finding={finding} />
              ))}
            </Items>
          )}
          <Card title="Size by folder">
            <Treemap usage={usage} />
          </Card>
          {usage.trend.length > 0 && (
            <Card title="Size over time">
              <TrendChart trend={usage.trend} />
            </Card>
          )}
          <div className="grid grid-cols-1 gap-4 @3xl:grid-cols-3">
            <SplitBars title="By storage class" parts={largestFirst(usage.byClass)} />
            <SplitBars title="By file type" parts={largestFirst(usage.byType)} />
            <SplitBars title="By age" parts={byAge(usage.byMonth, now)} />
          </div>
          <div className="grid grid-cols-1 gap-4 @3xl:grid-cols-2">
            <Ranking {...place} title="Largest objects" rows={usage.largest} />
            <Ranking {...place} title="Objects with the most versions" rows={usage.mostVersions} ofVersions />
          </div>
          <WatchesCard {...place} />
        </>
      )}
    </Loaded>
  );
}

export function UsagePage({ bucket }: { bucket: BucketRef }): ReactNode {
  const prefix = useSearchState()[0].get('prefix') ?? '';
  const scan = useQuery(scanQuery(bucket));
  return (
    <BucketShell
      bucket={bucket}
      prefix={prefix}
      current="usage"
      title="Usage"
      actions={
        <LinkButton href={bucketPage(bucket, 'incomplete-uploads', { prefix })}>
          Incomplete uploads
        </LinkButton>
      }
    >
      <ScanControls bucket={bucket} />
      <PageBody label="Figures" className="max-w-7xl">
        <Loaded query={scan}>
          {({ scannedAt }) =>
            scannedAt ? (
              <Figures bucket={bucket} prefix={prefix} scannedAt={scannedAt} />
            ) : (
              <>
                <EmptyState
                  icon={ChartPie}
                  text="Scan this bucket to see its size, find wasted space and make searches faster."
                />
                <WatchesCard bucket={bucket} prefix={prefix} />
              </>
            )
          }
        </Loaded>
      </PageBody>
    </BucketShell>
  );
}
