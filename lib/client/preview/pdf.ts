import {
  getDocument,
  GlobalWorkerOptions,
  PDFDataRangeTransport,
  type PDFDocumentProxy,
  VerbosityLevel,
} from 'pdfjs-dist/legacy/build/pdf.mjs';
import type { Readable } from './open-content';

/** Reads only the ranges that a page needs. A PDF's own scripts never run: pdf.js only draws. */
export function openPdf(content: Readable, closed: AbortSignal): Promise<PDFDocumentProxy> {
  GlobalWorkerOptions.workerPort ??= new Worker(new URL('./pdf-worker.ts', import.meta.url));
  return new Promise((resolve, reject) => {
    const range = new PDFDataRangeTransport(content.size, null);
    range.requestDataRange = (start, end) =>
      void content
        .read(start, end)
        .then((bytes) => closed.aborted || range.onDataRange(start, bytes), reject);
    const loading = getDocument({
      range,
      rangeChunkSize: 256 * 1024,
      disableAutoFetch: true,
      isEvalSupported: false,
      verbosity: VerbosityLevel.ERRORS,
    });
    closed.addEventListener('abort', () => void loading.destroy());
    loading.promise.then(resolve, reject);
  });
}
