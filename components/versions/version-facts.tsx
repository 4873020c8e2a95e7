import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useOpenBucket } from '@/components/context/open-bucket';
import { objectQuery } from '@/components/context/queries';
import { attributePairs } from '@/components/details/attribute-pairs';
import { Fact, Facts } from '@/components/ui/layout/facts';
import { Loaded } from '@/components/ui/loaded';
import { visibleText } from '@/lib/model/keys';
import type { ObjectRef } from '@/lib/model/schemas/object';

/** The attributes of one version that the version listing does not include. */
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
