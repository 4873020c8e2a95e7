import { useQuery, useQueryClient } from '@tanstack/react-query';
import { usePathname } from 'next/navigation';
import { useEffect } from 'react';
import type { TrayPart } from '@/components/ui/layout/tray';
import { Table } from '@/components/ui/table/table';
import { count } from '@/lib/model/count';
import { jobColumns } from './job-columns';
import { activeJobsQuery } from './queries';

/** The tray's list of running jobs, except on the job pages. When a job stops, listings are refetched. */
export function useRunningJobs(): TrayPart | undefined {
  const queryClient = useQueryClient();
  const onJobPages = usePathname().startsWith('/jobs');
  const running =
    useQuery(activeJobsQuery).data?.filter(({ state, stopping }) => state === 'running' || stopping) ?? [];
  const ids = running.map(({ id }) => id).join();
  const changing = ids !== '' || onJobPages;
  useEffect(() => {
    if (!changing) return;
    return () => {
      for (const name of ['contents', 'buckets']) void queryClient.invalidateQueries({ queryKey: [name] });
    };
  }, [queryClient, changing, ids]);

  if (running.length === 0 || onJobPages) return undefined;
  return {
    summary: `${count(running.length, 'job')} running`,
    content: (
      <Table
        label="Jobs"
        columns={jobColumns}
        rows={running}
        rowKey={({ id }) => id}
        rowHeight={48}
        growRows
        empty={null}
      />
    ),
  };
}
