import { PencilLine } from 'lucide-react';
import { lazy, type ReactNode, Suspense, useState } from 'react';
import { useOpenBucket } from '@/components/bucket/open-bucket';
import { Button } from '@/components/ui/button';
import { count } from '@/components/ui/count';
import { Fact, Facts, Section } from '@/components/ui/facts';
import { Notice } from '@/components/ui/notice';
import { Size } from '@/components/ui/size';
import { Time } from '@/components/ui/time';
import { headerFields, headerNames } from '@/lib/client/header-names';
import { visibleText } from '@/lib/model/keys';
import type { ObjectDetails } from '@/lib/model/schemas/object';

const noTags = {
  set: 'None',
  unset: 'None',
  denied: 'Storage denies reading this object’s tags.',
  unsupported: 'This server has no tags.',
};

const EditDetailsDialog = lazy(async () => ({
  default: (await import('./edit-details-dialog')).EditDetailsDialog,
}));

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

export function DetailsTab({ object, earlier }: { object: ObjectDetails; earlier: boolean }): ReactNode {
  const { bucket, cannot } = useOpenBucket();
  const [editing, setEditing] = useState(false);
  const cannotEdit =
    cannot('object:write', object.key) ??
    (earlier
      ? 'Only the current version can be edited.'
      : object.needsCustomerKey
        ? 'Its details are hidden by a customer key.'
        : undefined);
  return (
    <>
      {editing && (
        <Suspense>
          <EditDetailsDialog object={object} onClose={() => setEditing(false)} />
        </Suspense>
      )}
      <Section
        title="Object"
        action={
          <Button small icon={PencilLine} blockedBy={cannotEdit} onClick={() => setEditing(true)}>
            Edit details
          </Button>
        }
      >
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
            pairs={headerFields.flatMap((field): [string, string][] =>
              object.headers[field] === undefined ? [] : [[headerNames[field], object.headers[field]]],
            )}
            none="None"
          />
          <Pairs title="Metadata" pairs={Object.entries(object.metadata)} none="None" />
        </>
      )}
      <Pairs title="Tags" pairs={Object.entries(object.tags ?? {})} none={noTags[object.states.tags]} />
    </>
  );
}
