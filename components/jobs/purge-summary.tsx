import type { ReactNode } from 'react';
import { Fact } from '@/components/ui/layout/facts';
import { Notice } from '@/components/ui/notice';
import { Time } from '@/components/ui/time';
import { count } from '@/lib/model/count';
import { visibleText } from '@/lib/model/keys';
import type { Job, RequestOf } from '@/lib/model/schemas/job';

/** The settings that a purge was planned with, as facts of its summary. */
export function PurgeSettings({
  request,
  deletedFilesLost,
}: {
  request: RequestOf<'purge'>;
  deletedFilesLost: number;
}): ReactNode {
  const { what, keep = 0, olderThan, spareDeleted, bypassGovernance, deleteBucket } = request;
  return (
    <>
      {what === 'noncurrent' && (
        <Fact name="Keeps">
          The current version of each file{keep > 0 && `, and up to ${count(keep, 'old version')}`}.
          {(spareDeleted || keep > 0) && ' Deleted files keep their last version.'}
        </Fact>
      )}
      {deletedFilesLost > 0 && (
        <Fact name="Deleted files">
          The plan includes the last version of {count(deletedFilesLost, 'deleted file')}.
        </Fact>
      )}
      {olderThan && (
        <Fact name={what === 'uploads' ? 'Started before' : 'Replaced before'}>
          <Time value={olderThan} exact />
        </Fact>
      )}
      {bypassGovernance && <Fact name="Governance">Governance retention is bypassed.</Fact>}
      {deleteBucket && <Fact name="Afterwards">The bucket itself is deleted.</Fact>}
    </>
  );
}

export function AffectedShares({ job: { shares, breaksShares } }: { job: Job }): ReactNode {
  const many = count(shares.length, 'active share');
  return (
    <Notice tone={breaksShares ? 'danger' : 'notice'}>
      {breaksShares ? `This plan breaks ${many}:` : `This plan keeps the versions needed by ${many}:`}
      <ul aria-label="Shares" className="mt-1 grid gap-0.5">
        {shares.map(({ id, path, owner, at }) => (
          <li key={id} className="wrap-anywhere">
            <bdi className="font-medium">{visibleText(path) || 'The whole bucket'}</bdi>
            {at && (
              <>
                {' '}
                as of <Time value={at} exact />
              </>
            )}
            , shared by {owner}
          </li>
        ))}
      </ul>
    </Notice>
  );
}
