import { EyeOff } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { EmptyState } from '@/components/ui/empty-state';
import { StatusBar } from '@/components/ui/layout/status-bar';
import type { Content } from '@/lib/client/preview/open-content';
import { typeBySignature } from '@/lib/model/objects/file-signatures';
import { MiB } from '@/lib/model/objects/parts';
import { useContentQuery } from './use-content-query';
import type { ViewProps } from './view-props';

/**
 * An SVG runs no scripts in an image element. A data URL also keeps it off the console's origin if it is opened in
 * a new tab.
 */
async function addressOf({ kind, source, read, size }: Content): Promise<string> {
  // A small file has been read whole to find its type, and a download limit has no room to read it again.
  const isAtHand = source.isMetered && size <= 256 * 1024;
  if (kind !== 'svg' && !isAtHand) return source.url;
  if (size > 8 * MiB) throw new Error('too large');
  const bytes = await read(0, size);
  const reader = new FileReader();
  reader.readAsDataURL(
    new Blob([bytes], { type: kind === 'svg' ? 'image/svg+xml' : typeBySignature(bytes) }),
  );
  return new Promise((resolve) => (reader.onload = () => resolve(reader.result as string)));
}

export function MediaView({ content, controls }: ViewProps): ReactNode {
  const { kind, source } = content;
  const { data: src, error } = useContentQuery(source, ['address'], () => addressOf(content));
  const [failed, setFailed] = useState(false);
  const [pixels, setPixels] = useState<string>();
  const Player = kind === 'audio' || kind === 'video' ? kind : undefined;
  return (
    <>
      <div className="flex min-h-0 flex-1 items-center justify-center bg-sunken p-4">
        {failed || error ? (
          <EmptyState icon={EyeOff} text="This browser cannot show this file. Download it to open it." />
        ) : Player ? (
          <Player
            src={src}
            controls
            preload="metadata"
            aria-label={source.name}
            className="max-h-full w-full"
            onError={() => setFailed(true)}
          />
        ) : (
          src && (
            // eslint-disable-next-line @next/next/no-img-element -- Stored bytes are shown as they are, never processed on the server.
            <img
              src={src}
              alt={`Preview of ${source.name}`}
              className="chequered max-h-full min-w-4 object-contain"
              onError={() => setFailed(true)}
              onLoad={({ currentTarget: image }) =>
                setPixels(`${image.naturalWidth} × ${image.naturalHeight} pixels`)
              }
            />
          )
        )}
      </div>
      <StatusBar>
        {controls}
        <p className="ml-auto">{pixels}</p>
      </StatusBar>
    </>
  );
}
