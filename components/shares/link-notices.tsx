import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useOpenBucket } from '@/components/context/open-bucket';
import { CopyField } from '@/components/ui/form/copy-field';
import { Notice } from '@/components/ui/notice';
import type { ObjectRef } from '@/lib/model/schemas/object';
import { publicAddressQuery } from './queries';

/** What a person should know before sharing one file. */
export function LinkNotices({ object }: { object: ObjectRef }): ReactNode {
  const { bucket, details } = useOpenBucket();
  const publicUrl = useQuery(publicAddressQuery(bucket, object)).data?.url;
  const followsOverwrites = !object.versionId && details.versioning !== 'enabled';
  return (
    <>
      {publicUrl && (
        <>
          <Notice tone="notice">
            This file is already public. Anyone can read it at the address below, whatever password, limit or
            expiry you give a link.
          </Notice>
          <CopyField label="Public address" value={publicUrl} />
        </>
      )}
      {followsOverwrites && (
        <Notice>
          This bucket does not keep new versions, so the link follows later overwrites. If the file is
          replaced, visitors get the new content.
        </Notice>
      )}
    </>
  );
}
