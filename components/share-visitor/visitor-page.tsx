'use client';

import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useApiEvent } from '@/components/context/use-api-event';
import { Button } from '@/components/ui/button';
import { ErrorView } from '@/components/ui/error-view';
import { StandalonePage } from '@/components/ui/layout/standalone-page';
import { Skeleton } from '@/components/ui/loaded';
import { Logo } from '@/components/ui/logo';
import { Notice } from '@/components/ui/notice';
import { onDemand } from '@/components/ui/on-demand';
import { Dialog } from '@/components/ui/overlay/dialog';
import { Time, withLocalTimes } from '@/components/ui/time';
import { apiEvents } from '@/lib/client/api';
import { count } from '@/lib/model/count';
import { visibleText } from '@/lib/model/keys';
import { isProblem } from '@/lib/model/problem';
import type { Shared } from '@/lib/model/schemas/share';
import { PasswordForm } from './password-form';
import { sharedQuery } from './queries';
import { SharedFile } from './shared-file';
import { SharedFolder } from './shared-folder';
import { useDownloads } from './use-downloads';

const SendFiles = onDemand(async () => (await import('./send-files')).SendFiles);

function VisitorLayout({ terms, children }: { terms?: ReactNode; children: ReactNode }): ReactNode {
  return (
    <div className="h-dvh bg-sunken">
      <div className="mx-auto flex h-full max-w-3xl flex-col bg-surface md:border-x">
        <header className="flex h-12 shrink-0 items-center justify-between gap-3 border-b px-4">
          <Logo />
          <p className="text-right text-xs text-muted">{terms}</p>
        </header>
        <main className="@container flex min-h-0 flex-1 flex-col">{children}</main>
      </div>
    </div>
  );
}

function Opened({ token, shared }: { token: string; shared: Shared }): ReactNode {
  const { kind, file, note, expiresAt, sharedBy } = shared;
  const downloads = useDownloads(token, shared);
  const [asking, setAsking] = useState(false);
  useApiEvent('unauthenticated', () => setAsking(true));
  const resume = (): void => {
    setAsking(false);
    apiEvents.dispatchEvent(new Event('signed-in'));
    if (kind !== 'request') downloads.refresh();
  };
  const terms = (
    <>
      Expires <Time value={expiresAt} />
      {downloads.left !== null && ` · ${count(downloads.left, 'download')} left`}
    </>
  );
  return (
    <VisitorLayout terms={terms}>
      {sharedBy && (
        <p className="shrink-0 truncate border-b px-4 py-2 text-[13px] text-secondary">
          <bdi className="font-medium text-content">{visibleText(sharedBy)}</bdi>{' '}
          {kind === 'request' ? 'asks you for files.' : 'shared this with you.'}
        </p>
      )}
      {note && (
        <p
          tabIndex={0}
          className="max-h-32 shrink-0 overflow-y-auto border-b bg-accent-soft px-4 py-3 whitespace-pre-wrap wrap-anywhere -outline-offset-2"
        >
          <bdi>{note}</bdi>
        </p>
      )}
      {downloads.failure && (
        <div className="shrink-0 border-b p-4">
          <Notice
            tone="danger"
            alert
            action={
              downloads.startRaw && (
                <Button small onClick={downloads.startRaw}>
                  Download without decoding
                </Button>
              )
            }
          >
            {downloads.failure}
          </Notice>
        </div>
      )}
      {file && <SharedFile token={token} path="" file={file} downloads={downloads} />}
      {kind === 'folder' && <SharedFolder token={token} shared={shared} downloads={downloads} />}
      {kind === 'request' && <SendFiles token={token} limits={shared.upload ?? {}} />}
      {asking && (
        <Dialog title="The password has changed" onClose={() => setAsking(false)}>
          <PasswordForm token={token} onDone={resume} />
        </Dialog>
      )}
    </VisitorLayout>
  );
}

/** The page for a share's visitor. It reveals nothing about the content until the visitor has access. */
export function VisitorPage({ token }: { token: string }): ReactNode {
  const { data: shared, error, refetch } = useQuery(sharedQuery(token));
  if (shared) return <Opened token={token} shared={shared} />;
  if (!error)
    return (
      <VisitorLayout>
        <h1 className="sr-only">Opening the link</h1>
        <Skeleton />
      </VisitorLayout>
    );
  if (isProblem(error, 'unauthenticated')) {
    return (
      <StandalonePage
        title="This link has a password"
        description="Ask the person who sent you the link for the password."
      >
        <PasswordForm token={token} onDone={() => void refetch()} />
      </StandalonePage>
    );
  }
  if (isProblem(error) && ['gone', 'forbidden', 'not-found'].includes(error.code)) {
    const [title = '', ...more] = withLocalTimes(error.message).split(/(?<=\.) /);
    return (
      <StandalonePage
        title={title.replace(/\.$/, '')}
        description={more.join(' ') || 'Ask whoever sent it to you for a new one.'}
      />
    );
  }
  return (
    <StandalonePage title="This link could not be opened">
      <ErrorView error={error} onRetry={refetch} />
    </StandalonePage>
  );
}
