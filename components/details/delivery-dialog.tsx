import type { ReactNode } from 'react';
import { useOpenBucket } from '@/components/context/open-bucket';
import { useContentQuery } from '@/components/preview/use-content-query';
import { Fact, Facts } from '@/components/ui/layout/facts';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { Dialog } from '@/components/ui/overlay/dialog';
import { useNow } from '@/components/ui/use-now';
import { gunzip, readUpTo, streamOf } from '@/lib/client/bytes';
import { type ContentSource, contentSource, readRange } from '@/lib/client/content-source';
import { deliveryWarnings, describeCaching } from '@/lib/model/objects/delivery';
import { isGzip } from '@/lib/model/objects/file-signatures';
import { contentCoding } from '@/lib/model/objects/serving';
import type { ObjectDetails } from '@/lib/model/schemas/object';

async function check(source: ContentSource, signal: AbortSignal): Promise<string[]> {
  const stored = await readRange(source, 0, 65_536, signal);
  const coding = contentCoding(source.headers);
  const unpacked =
    coding === 'gzip' && isGzip(stored) ? await readUpTo(gunzip(streamOf(stored)), 64) : undefined;
  return deliveryWarnings(source.headers, stored, coding ? unpacked?.bytes : stored);
}

export function DeliveryDialog({
  object,
  onClose,
}: {
  object: ObjectDetails;
  onClose: () => void;
}): ReactNode {
  const source = contentSource(useOpenBucket().bucket, object);
  const warnings = useContentQuery(source, ['delivery'], (signal) => check(source, signal));
  const { browsers, cdns } = describeCaching(object.headers, new Date(object.lastModified), useNow());
  return (
    <Dialog
      title="Delivery check"
      description="What happens when this object is served straight from storage."
      onClose={onClose}
    >
      <Loaded query={warnings}>
        {(found) =>
          found.length === 0 ? (
            <Notice>The content matches its Content-Type and Content-Encoding.</Notice>
          ) : (
            found.map((warning) => (
              <Notice key={warning} tone="notice">
                {warning}
              </Notice>
            ))
          )
        }
      </Loaded>
      <Facts>
        <Fact name="Browsers">{browsers}</Fact>
        <Fact name="CDNs">{cdns}</Fact>
      </Facts>
    </Dialog>
  );
}
