import type { ReactNode } from 'react';
import { StatusBar } from '@/components/ui/layout/status-bar';
import { NoticeStrip } from '@/components/ui/notice';
import { readDocument } from '@/lib/client/preview/office/document';
import { useContentQuery } from '../use-content-query';
import type { ViewProps } from '../view-props';
import { FormatLoaded } from './format-loaded';

export function DocumentView({ content, controls }: ViewProps): ReactNode {
  const body = useContentQuery(content.source, ['document'], (signal) => readDocument(content, signal));
  return (
    <FormatLoaded query={body} controls={controls}>
      {({ text, notices }) => (
        <>
          {notices.map((notice) => (
            <NoticeStrip key={notice}>{notice}</NoticeStrip>
          ))}
          <article
            aria-label="Document text"
            tabIndex={0}
            className="min-h-0 flex-1 overflow-y-auto p-4 leading-6 whitespace-pre-wrap wrap-anywhere -outline-offset-2 [unicode-bidi:plaintext]"
          >
            {text.trim() ? text : <span className="text-muted">The body of this document has no text.</span>}
          </article>
          <StatusBar>
            {controls}
            <p className="min-w-48 flex-1 text-right">
              Pictures, list numbers, headers, footers, notes and comments are not shown.
            </p>
          </StatusBar>
        </>
      )}
    </FormatLoaded>
  );
}
