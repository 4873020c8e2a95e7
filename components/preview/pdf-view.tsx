import type { PDFDocumentProxy } from 'pdfjs-dist';
import { TextLayer } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { ErrorView } from '@/components/ui/error-view';
import { StatusBar } from '@/components/ui/layout/status-bar';
import { Skeleton } from '@/components/ui/loaded';
import { openPdf } from '@/lib/client/preview/pdf';
import { Pager } from './pager';
import type { ViewProps } from './view-props';

const drawnWidth = 1600;

const causeOf = ({ name, message }: Error): string =>
  name === 'PasswordException' ? 'It is protected by a password. Download it to open it.' : message;

/** Renders the page to a canvas, with an invisible text layer for selection and screen readers. */
async function drawPage(pdf: PDFDocumentProxy, number: number): Promise<HTMLElement[]> {
  const page = await pdf.getPage(number);
  const natural = page.getViewport({ scale: 1 });
  const viewport = page.getViewport({
    scale: Math.min(drawnWidth / natural.width, (4 * drawnWidth) / natural.height),
  });
  const canvas = Object.assign(document.createElement('canvas'), {
    width: viewport.width,
    height: viewport.height,
  });
  const canvasContext = canvas.getContext('2d');
  if (canvasContext) await page.render({ canvasContext, viewport }).promise;
  const container = document.createElement('div');
  await new TextLayer({ container, viewport: natural, textContentSource: page.streamTextContent() }).render();
  container.style.cssText = '';
  for (const span of container.querySelectorAll('span'))
    span.style.fontSize = `${(100 * Number(/([\d.]+)px/.exec(span.style.fontSize)?.[1])) / natural.width}cqw`;
  return [canvas, container];
}

export function PdfView({ content, controls }: ViewProps): ReactNode {
  const sheet = useRef<HTMLDivElement>(null);
  const [pdf, setPdf] = useState<PDFDocumentProxy>();
  const [error, setError] = useState<Error>();
  const [number, setNumber] = useState(1);
  useEffect(() => {
    const closing = new AbortController();
    const fail = (cause: Error): void => void (closing.signal.aborted || setError(cause));
    openPdf(content, closing.signal, fail).then(setPdf, fail);
    return () => closing.abort();
  }, [content]);
  useEffect(() => {
    if (!pdf) return undefined;
    let wanted = true;
    drawPage(pdf, number).then(
      (layers) => {
        if (!wanted) return;
        sheet.current?.replaceChildren(...layers);
        setError(undefined);
      },
      (cause: Error) => wanted && setError(cause),
    );
    return () => void (wanted = false);
  }, [pdf, number]);
  const last = pdf?.numPages ?? 1;
  const pages = { first: 1, previous: number - 1, next: number + 1, last };
  return (
    <>
      <div
        role="group"
        aria-label={`Page ${number}`}
        tabIndex={0}
        className="min-h-0 flex-1 overflow-auto bg-sunken p-4 -outline-offset-2"
      >
        {error ? (
          <ErrorView error={new Error(`This PDF cannot be shown. ${causeOf(error)}`)} />
        ) : (
          !pdf && <Skeleton />
        )}
        <div ref={sheet} hidden={error !== undefined} className="pdf-page" />
      </div>
      <StatusBar>
        {controls}
        <Pager atStart={number === 1} atEnd={number === last} onMove={(move) => setNumber(pages[move])}>
          Page {number} of {last}
        </Pager>
      </StatusBar>
    </>
  );
}
