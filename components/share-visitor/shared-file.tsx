import { useQuery } from '@tanstack/react-query';
import { Download, Eye } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { Loaded } from '@/components/ui/loaded';
import { onDemand } from '@/components/ui/on-demand';
import { Size } from '@/components/ui/size';
import { Time } from '@/components/ui/time';
import { apiUrl } from '@/lib/client/api';
import { visibleText } from '@/lib/model/keys';
import type { SharedFile as File } from '@/lib/model/schemas/share';
import { sharedViewQuery } from './queries';

const Preview = onDemand(async () => (await import('@/components/preview/preview')).Preview);

interface SharedFileProps {
  token: string;
  /** Inside a shared folder. */
  path: string;
  file: File;
  limited: boolean;
}

export function SharedFile({ token, path, file, limited }: SharedFileProps): ReactNode {
  const [wanted, setWanted] = useState(!limited);
  const view = useQuery({ ...sharedViewQuery(token, path), enabled: wanted });
  // A preview has already counted against the download limit, so its URL is reused.
  const address =
    limited && view.data
      ? `${view.data.url}&download=true`
      : apiUrl('GET /s/{token}/download', { params: { token }, query: { path: path || undefined } });
  return (
    <>
      <div className="flex shrink-0 flex-wrap items-center gap-3 border-b p-4">
        <div className="min-w-48 flex-1">
          <h1 className="line-clamp-3 text-lg font-semibold tracking-tight wrap-anywhere">
            <bdi>{visibleText(file.name)}</bdi>
          </h1>
          <p className="text-[13px] text-muted">
            <Size bytes={file.size} /> · <Time value={file.lastModified} />
          </p>
        </div>
        <Button tone="primary" icon={Download} download={address} className="h-11! px-5! max-sm:w-full">
          Download
        </Button>
      </div>
      {wanted || view.data ? (
        <Loaded query={view}>
          {({ url, ...about }) => (
            <Preview source={{ ...about, name: file.name, url, rawUrl: `${url}&raw=true` }} />
          )}
        </Loaded>
      ) : (
        <EmptyState
          icon={Eye}
          text="This link has a download limit. A preview takes one download, and you can then save the file without another."
        >
          <Button onClick={() => setWanted(true)}>Preview</Button>
        </EmptyState>
      )}
    </>
  );
}
