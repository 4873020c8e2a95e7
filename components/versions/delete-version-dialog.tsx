import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { confirmationName, keyLabel } from '@/components/context/key-label';
import { useOpenBucket } from '@/components/context/open-bucket';
import { objectQuery } from '@/components/context/queries';
import { useObjectChange } from '@/components/context/use-object-change';
import { ErrorView } from '@/components/ui/error-view';
import { CheckField } from '@/components/ui/form/fields';
import { Notice } from '@/components/ui/notice';
import { Confirm } from '@/components/ui/overlay/confirm';
import { sizeText } from '@/components/ui/size';
import { exactTime } from '@/components/ui/time';
import { useNow } from '@/components/ui/use-now';
import { api } from '@/lib/client/api';
import type { Condition } from '@/lib/model/condition';
import { activeRetention, whyUndeletable } from '@/lib/model/objects/lock';
import { Problem } from '@/lib/model/problem';
import type { HistoryEntry, ObjectDetails } from '@/lib/model/schemas/object';

function consequence({ kind, latest, size, lastModified }: HistoryEntry, mayKeepVersions = false): string {
  const what =
    kind === 'marker'
      ? `This removes the delete marker of ${exactTime(lastModified)}.`
      : `This destroys 1 version of ${sizeText(size ?? 0)}, written ${exactTime(lastModified)}. It cannot be brought back.`;
  if (latest && mayKeepVersions)
    return `${what} An older version may not take its place, which leaves the object deleted.`;
  return latest ? `${what} The entry below it, if there is one, becomes current.` : what;
}

/** S3 reuses the version id `null`, so deleting that version needs a condition on what the user saw. */
function conditionFor(entry: HistoryEntry, version: ObjectDetails | null | undefined): Condition | undefined {
  if (entry.versionId !== 'null') return undefined;
  if (entry.kind === 'marker') return { expect: 'absent' };
  const seconds = (time: string): number => Math.floor(Date.parse(time) / 1000);
  if (
    !version ||
    version.etag !== entry.etag ||
    seconds(version.lastModified) !== seconds(entry.lastModified)
  ) {
    throw new Problem('stale', 'This version changed after you read its history. Nothing was deleted.');
  }
  return { expect: 'revision', revision: version.revision };
}

interface DeleteVersionProps {
  objectKey: string;
  entry: HistoryEntry;
  onClose: () => void;
}

export function DeleteVersionDialog({ objectKey: key, entry, onClose }: DeleteVersionProps): ReactNode {
  const { bucket, details, view, go, whyNotAllowed } = useOpenBucket();
  const { kind, versionId } = entry;
  const now = useNow();
  const [bypass, setBypass] = useState(false);
  const {
    data: version,
    error,
    isLoading,
    refetch,
  } = useQuery({ ...objectQuery(bucket, { key, versionId }), enabled: kind === 'version' });
  const remove = useObjectChange(async () => {
    await api('DELETE /connections/{connection}/buckets/{bucket}/object', {
      params: bucket,
      query: { key, versionId, bypassGovernance: bypass ? 'true' : undefined },
      condition: conditionFor(entry, version),
    });
    if (view.version === versionId) go({ version: undefined }, 'replace');
    return { done: `Permanently deleted the ${kind}` };
  }, 'form');
  const protection = version ? whyUndeletable(version, now) : undefined;
  const governed = version && activeRetention(version.retention, now)?.mode === 'GOVERNANCE';
  return (
    <Confirm
      title={`Permanently delete this ${kind} of ${keyLabel(key)}?`}
      description={consequence(entry, details.mayKeepVersions)}
      typed={confirmationName(key, bucket.bucket)}
      mutation={remove}
      action="Delete permanently"
      blockedBy={
        version
          ? whyUndeletable(version, now, bypass)
          : isLoading
            ? 'Its protection is still being checked.'
            : undefined
      }
      onClose={onClose}
    >
      {error && <ErrorView error={error} onRetry={refetch} />}
      {protection && <Notice tone="notice">{protection}</Notice>}
      {governed && (
        <CheckField
          label="Bypass governance retention"
          checked={bypass}
          blockedBy={whyNotAllowed('governance:bypass', key)}
          onChange={setBypass}
        />
      )}
    </Confirm>
  );
}
