import Link from 'next/link';
import type { ReactNode } from 'react';
import { changeText, Size } from '@/components/ui/size';
import type { Column } from '@/components/ui/table/table';
import { exactTime, Time } from '@/components/ui/time';
import { costText } from '@/components/usage/labels';
import { bucketPage } from '@/lib/client/address';
import type { BucketEntry } from '@/lib/model/schemas/bucket';
import type { BucketSummary } from '@/lib/model/schemas/usage';

/** What the index knows of each bucket in a list. */
export function usageColumns(
  connection: string,
  summaries: BucketSummary[] | undefined,
): Column<BucketEntry>[] {
  const byName = new Map(
    summaries
      ?.filter((summary) => summary.connection === connection)
      .map((summary) => [summary.bucket, summary]),
  );
  const known = (name: string, cell: (summary: BucketSummary) => ReactNode): ReactNode => {
    const summary = byName.get(name);
    return summary && <span className="truncate text-[13px]">{cell(summary)}</span>;
  };
  return [
    {
      header: 'Stored',
      className: 'w-20 justify-end @max-md:hidden',
      cell: ({ name }) => known(name, ({ stored }) => <Size bytes={stored.bytes} aligned />),
    },
    {
      header: 'Growth',
      className: 'w-20 justify-end text-secondary @max-xl:hidden',
      cell: ({ name }) =>
        known(
          name,
          ({ growth }) =>
            growth && (
              <span title={`Since ${exactTime(growth.since)}`} className="relative">
                {growth.bytes === 0 ? 'None' : changeText(growth.bytes)}
              </span>
            ),
        ),
    },
    {
      header: 'A month',
      className: 'w-20 justify-end text-secondary @max-2xl:hidden',
      cell: ({ name }) => known(name, costText),
    },
    {
      header: 'Scanned',
      className: 'w-22 pl-3',
      cell: ({ name }) => {
        const scannedAt = byName.get(name)?.scannedAt;
        return (
          summaries && (
            <Link
              href={bucketPage({ connection, bucket: name }, 'usage')}
              prefetch={false}
              className="relative truncate py-1 text-[13px] text-accent hover:underline"
            >
              <span className="sr-only">Usage, scanned </span>
              {scannedAt ? <Time value={scannedAt} /> : 'Not yet'}
            </Link>
          )
        );
      },
    },
  ];
}
