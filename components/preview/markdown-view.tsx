import type { ReactNode } from 'react';
import Markdown, { type Components } from 'react-markdown';
import remarkGfm from 'remark-gfm';
import { StatusBar } from '@/components/ui/layout/status-bar';
import { Loaded } from '@/components/ui/loaded';
import { useTextStart } from './use-content-query';
import type { ViewProps } from './view-props';

// A relative link would point into the console, and a remote image would reveal the reader to its host.
const components: Components = {
  a: ({ href = '', children }) =>
    /^(https?|mailto):/i.test(href) ? (
      <a href={href} target="_blank" rel="noreferrer nofollow">
        {children}
      </a>
    ) : (
      <span title={href}>{children}</span>
    ),
  img: ({ alt }) => <span className="text-muted">[Image{alt && `: ${alt}`}]</span>,
  input: ({ checked }) => <span>{checked ? '☑' : '☐'}</span>,
};

/** HTML in the text is shown as text. */
export function MarkdownView(props: ViewProps): ReactNode {
  const start = useTextStart(props, 0.25);
  return (
    <>
      <div
        role="group"
        aria-label="Content"
        tabIndex={0}
        className="min-h-0 flex-1 overflow-auto -outline-offset-2"
      >
        <Loaded query={start}>
          {({ text }) => (
            <article className="rendered-text">
              <Markdown remarkPlugins={[remarkGfm]} components={components}>
                {text}
              </Markdown>
            </article>
          )}
        </Loaded>
      </div>
      <StatusBar>
        {props.controls}
        {start.data?.cut && <p className="ml-auto">First 256 KiB</p>}
      </StatusBar>
    </>
  );
}
