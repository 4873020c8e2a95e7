import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useOpenBucket } from '@/components/bucket/open-bucket';
import { Fact, Facts } from '@/components/ui/facts';
import { Loaded } from '@/components/ui/loaded';
import { attributePairs } from '@/lib/client/attribute-pairs';
import { objectQuery } from '@/lib/client/queries';
import { visibleText } from '@/lib/model/keys';
import type { ObjectRef } from '@/lib/model/schemas/object';

/** What a listing leaves out of one version. */
export function VersionFacts({ version }: { version: ObjectRef }): ReactNode {
  return (
    <Loaded query={useQuery(objectQuery(useOpenBucket().bucket, version))}>
      {(object) => (
        <Facts>
          <Fact name="Version id" mono>
            {object ? version.versionId : 'This version is no longer in storage.'}
          </Fact>
          {(object ? attributePairs(object) : []).map(([name, value]) => (
            <Fact key={name} name={visibleText(name)}>
              {visibleText(value)}
            </Fact>
          ))}
        </Facts>
      )}
    </Loaded>
  );
}
