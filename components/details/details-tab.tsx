import { useQuery } from '@tanstack/react-query';
import { CalendarClock, FileCheck, Globe, Download, PencilLine } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { AclSection } from '@/components/acl/acl-section';
import { useMe } from '@/components/context/current-user';
import { placeLabel } from '@/components/context/key-label';
import { useOpenBucket } from '@/components/context/open-bucket';
import { LiveShares } from '@/components/shares/live-shares';
import { downloadUrl } from '@/components/downloads/start-download';
import { Button } from '@/components/ui/button';
import { Fact, Facts, Section } from '@/components/ui/layout/facts';
import { Notice } from '@/components/ui/notice';
import { onDemand } from '@/components/ui/on-demand';
import { Size } from '@/components/ui/size';
import { Time } from '@/components/ui/time';
import { whyUnreadable } from '@/lib/client/content-source';
import { whyForbidden } from '@/lib/model/access';
import { count } from '@/lib/model/count';
import { visibleText } from '@/lib/model/keys';
import { contentCoding } from '@/lib/model/objects/serving';
import type { ObjectDetails } from '@/lib/model/schemas/object';
import { unknownText } from '@/lib/model/unreadable';
import { ArchiveNotice } from './archive-notice';
import { encryptionText, headerPairs } from './attribute-pairs';
import { checksumsQuery } from './queries';

const noTags = (code?: string) => ({
  set: 'None',
  unset: 'None',
  denied: 'Storage denies reading this object’s tags.',
  unsupported: 'This server has no tags.',
  unknown: unknownText(code),
});

const EditDetailsDialog = onDemand(
  async () => (await import('./edit-details-dialog')).EditDetailsDialog,
  null,
);
const VerifyDialog = onDemand(async () => (await import('./verify-dialog')).VerifyDialog, null);
const DeliveryDialog = onDemand(async () => (await import('./delivery-dialog')).DeliveryDialog, null);

const ExpiryDialog = onDemand(async () => (await import('./expiry-dialog')).ExpiryDialog, null);

const noChecksums = (code?: string) => ({
  set: '',
  unset: 'None is stored',
  denied: 'Storage does not show them',
  unsupported: 'This server keeps none',
  unknown: unknownText(code),
});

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
  const { bucket, whyNotAllowed } = useOpenBucket();
  const { access } = useMe();
  const [dialog, setDialog] = useState<'edit' | 'verify' | 'delivery' | 'expiry'>();
  const close = (): void => setDialog(undefined);
  const version = { key: object.key, versionId: earlier ? (object.versionId ?? undefined) : undefined };
  const { data: checksums, error } = useQuery(checksumsQuery(bucket, version));
  const cannotEdit =
    whyNotAllowed('object:write', object.key) ??
    (earlier
      ? 'Only the current version can be edited.'
      : object.needsCustomerKey
        ? 'Its details are hidden by a customer key.'
        : undefined);
  return (
    <>
      {dialog === 'edit' && <EditDetailsDialog object={object} onClose={close} />}
      {dialog === 'verify' && <VerifyDialog object={object} partSize={checksums?.partSize} onClose={close} />}
      {dialog === 'delivery' && <DeliveryDialog object={object} onClose={close} />}
      {dialog === 'expiry' && <ExpiryDialog object={object} onClose={close} />}
      {object.thaw && (
        <ArchiveNotice version={version} storageClass={object.storageClass} thaw={object.thaw} />
      )}
      <Section
        title="Object"
        action={
          <Button small icon={PencilLine} blockedBy={cannotEdit} onClick={() => setDialog('edit')}>
            Edit details
          </Button>
        }
      >
        <Facts>
          <Fact name="Key" mono>
            {visibleText(object.key)}
          </Fact>
          <Fact name="Bucket" mono>
            {placeLabel(bucket)}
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
          {checksums?.state === 'set' ? (
            Object.entries(checksums.values).map(([algorithm, value]) => (
              <Fact key={algorithm} name={algorithm} mono>
                {value}
              </Fact>
            ))
          ) : (
            <Fact name="Checksums">
              {checksums ? noChecksums(checksums.code)[checksums.state] : error?.message}
            </Fact>
          )}
          <Fact name="Encryption">{encryptionText(object)}</Fact>
          {object.expiry && (
            <Fact name="Expires">
              <Time value={object.expiry.date} exact />, by the lifecycle rule “
              {visibleText(object.expiry.rule)}”
            </Fact>
          )}
        </Facts>
        <div className="flex flex-wrap gap-2">
          <Button small icon={FileCheck} onClick={() => setDialog('verify')}>
            Verify a local file
          </Button>
          {contentCoding(object.headers) && (
            <Button small icon={Download} download={downloadUrl(bucket, { ...version, raw: 'true' })}>
              Download without decoding
            </Button>
          )}
          <Button small icon={Globe} blockedBy={whyUnreadable(object)} onClick={() => setDialog('delivery')}>
            Check delivery
          </Button>
          <Button
            small
            icon={CalendarClock}
            blockedBy={
              cannotEdit ??
              (object.states.tags === 'unsupported'
                ? 'An expiry date needs tags, which this server lacks.'
                : undefined) ??
              whyForbidden(access, 'bucket:manage', bucket)
            }
            onClick={() => setDialog('expiry')}
          >
            Expire on a date
          </Button>
        </div>
      </Section>
      {object.needsCustomerKey ? (
        <Section title="Headers and metadata">
          <Notice>
            This object is encrypted with a customer key, so storage hides its headers and metadata.
            Downloading asks for the key.
          </Notice>
        </Section>
      ) : (
        <>
          <Pairs title="Headers" pairs={headerPairs(object)} none="None" />
          <Pairs title="Metadata" pairs={Object.entries(object.metadata)} none="None" />
        </>
      )}
      <Pairs
        title="Tags"
        pairs={Object.entries(object.tags ?? {})}
        none={noTags(object.codes.tags)[object.states.tags]}
      />
      <LiveShares objectKey={version.key} />
      <AclSection version={version} />
    </>
  );
}
