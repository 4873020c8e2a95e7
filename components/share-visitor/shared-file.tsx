import { useQuery } from '@tanstack/react-query';
import { Download, Eye, EyeOff } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { Loaded } from '@/components/ui/loaded';
import { onDemand } from '@/components/ui/on-demand';
import { Size } from '@/components/ui/size';
import { Time } from '@/components/ui/time';
import { apiUrl } from '@/lib/client/api';
import { visibleText } from '@/lib/model/keys';
import type { CountedDownload, SharedFile as File } from '@/lib/model/schemas/share';
import { previewableQuery, sharedViewQuery } from './queries';
import type { VisitorDownloads } from './use-downloads';

const Preview = onDemand(async () => (await import('@/components/preview/preview')).Preview);

interface SharedFileProps {
  token: string;
  /** Inside a shared folder. */
  path: string;
  file: File;
  downloads: VisitorDownloads;
}

function limitText(counted: CountedDownload | undefined): string {
  if (!counted)
    return 'This link has a download limit. A preview takes one download, and you can then save the file without another.';
  return counted.canRestart
    ? 'You can download this file without using up a download. A preview uses one.'
    : 'Your download of this file is not finished. Resume it from your browser’s list of downloads, because starting again uses up another.';
}

function SharedPreview({ token, path, file, downloads }: SharedFileProps): ReactNode {
  const [wanted, setWanted] = useState(downloads.left === null);
  const view = useQuery({ ...sharedViewQuery(token, path), enabled: wanted });
  if (wanted || view.data)
    return (
      <Loaded query={view}>
        {({ url, ...about }) => (
          <Preview
            source={{
              ...about,
              name: file.name,
              url,
              rawUrl: `${url}&raw=true`,
              isMetered: downloads.left !== null,
            }}
          />
        )}
      </Loaded>
    );
  const text = limitText(downloads.counted(path));
  return (
    <EmptyState icon={Eye} text={text}>
      <Button
        blockedBy={downloads.left === 0 ? 'This link has no downloads left.' : undefined}
        onClick={() => setWanted(true)}
      >
        Preview
      </Button>
    </EmptyState>
  );
}

export function SharedFile(props: SharedFileProps): ReactNode {
  const { token, path, file, downloads } = props;
  const previewable = useQuery(previewableQuery(token, path));
  const address = apiUrl('GET /s/{token}/download', {
    params: { token },
    query: { path: path || undefined },
  });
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
        <Button
          tone="primary"
          icon={Download}
          download={address}
          onDownload={() => downloads.start(address)}
          className="h-11! px-5! max-sm:w-full"
        >
          Download
        </Button>
      </div>
      <Loaded query={previewable}>
        {(answer) =>
          answer.previewable ? (
            <SharedPreview {...props} />
          ) : (
            <EmptyState
              icon={EyeOff}
              text={
                file.size === 0
                  ? 'This file is empty.'
                  : 'This type of file has no preview. Download it to open it.'
              }
            />
          )
        }
      </Loaded>
    </>
  );
}
