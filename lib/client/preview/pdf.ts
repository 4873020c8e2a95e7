import {
  getDocument,
  PDFDataRangeTransport,
  type PDFDocumentProxy,
  PDFWorker,
  VerbosityLevel,
} from 'pdfjs-dist/legacy/build/pdf.mjs';
import type { Readable } from './open-content';
import { CMapReaderFactory, StandardFontDataFactory } from './pdf-resources';

// A document destroys a worker that pdf.js chose for it, and the next document cannot open meanwhile. A worker that is
// passed in stays.
let worker: PDFWorker | undefined;

/**
 * Reads only the ranges that a page needs, and calls `onReadError` if one fails. A PDF's own scripts never run:
 * pdf.js only draws.
 */
export function openPdf(
  content: Readable,
  closed: AbortSignal,
  onReadError: (error: Error) => void,
): Promise<PDFDocumentProxy> {
  worker ??= PDFWorker.fromPort({
    port: new Worker(new URL('./pdf-worker.ts', import.meta.url)),
    verbosity: VerbosityLevel.ERRORS,
  });
  const range = new PDFDataRangeTransport(content.size, null);
  range.requestDataRange = (start, end) =>
    void content
      .read(start, end)
      .then((bytes) => closed.aborted || range.onDataRange(start, bytes), onReadError);
  const loading = getDocument({
    worker,
    range,
    rangeChunkSize: 256 * 1024,
    disableAutoFetch: true,
    isEvalSupported: false,
    useWorkerFetch: false,
    CMapReaderFactory,
    StandardFontDataFactory,
    verbosity: VerbosityLevel.ERRORS,
  });
  closed.addEventListener('abort', () => void loading.destroy());
  return loading.promise;
}
