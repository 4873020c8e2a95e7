import type { ReactNode } from 'react';
import { useOpenBucket } from '@/components/bucket/open-bucket';
import { count } from '@/components/ui/count';
import { Fact, Facts, Section } from '@/components/ui/facts';
import { Notice } from '@/components/ui/notice';
import { Size } from '@/components/ui/size';
import { Time } from '@/components/ui/time';
import { visibleText } from '@/lib/model/keys';
import type { ObjectDetails } from '@/lib/model/schemas/object';

const noTags = {
  set: 'None',
  unset: 'None',
  denied: 'Storage denies reading this object’s tags.',
  unsupported: 'This server has no tags.',
};

/** `cacheControl` is `Cache-Control` on the wire. */
function headerName(camel: string): string {
  return camel.replace(/[A-Z]/g, '-$&').replace(/^./, (first) => first.toUpperCase());
}

function Pairs({
  title,
  pairs,
  none,
}: {
  title: string;
  pairs: [string, string][];
  none: string;
}): ReactNode {
  return (
    <Section title={title}>
      {pairs.length === 0 ? (
        <p className="text-[13px] text-muted">{none}</p>
      ) : (
        <Facts>
          {pairs.map(([name, value]) => (
            <Fact key={name} name={visibleText(name)}>
              {visibleText(value)}
            </Fact>
          ))}
        </Facts>
      )}
    </Section>
  );
}

export function DetailsTab({ object }: { object: ObjectDetails }): ReactNode {
  const { bucket } = useOpenBucket();
  return (
    <>
      <Section title="Object">
        <Facts>
          <Fact name="Key" mono>
            {visibleText(object.key)}
          </Fact>
          <Fact name="Bucket" mono>
            {bucket.bucket}
          </Fact>
          <Fact name="Size">
            <Size bytes={object.size} />
            {object.size >= 1024 && <span className="text-muted"> · {count(object.size, 'byte')}</span>}
          </Fact>
          <Fact name="Modified">
            <Time value={object.lastModified} exact />
          </Fact>
          <Fact name="Storage class">{object.storageClass}</Fact>
          {object.versionId && (
            <Fact name="Version id" mono>
              {object.versionId}
            </Fact>
          )}
          <Fact name="ETag" mono>
            {object.etag}
          </Fact>
        </Facts>
      </Section>
      {object.needsCustomerKey ? (
        <Section title="Encryption">
          <Notice>
            This object is encrypted with a customer key, so storage hides its headers and metadata.
            Downloading asks for the key.
          </Notice>
        </Section>
      ) : (
        <>
          <Pairs
            title="Headers"
            pairs={Object.entries(object.headers).map(([name, value]) => [headerName(name), value])}
            none="None"
          />
          <Pairs title="Metadata" pairs={Object.entries(object.metadata)} none="None" />
        </>
      )}
      <Pairs title="Tags" pairs={Object.entries(object.tags ?? {})} none={noTags[object.states.tags]} />
    </>
  );
}
