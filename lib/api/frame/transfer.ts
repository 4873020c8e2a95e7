import { clientOf, networkOf } from '@/lib/auth/rate-limits';
import type { Downloader, DownloadSlots } from '@/lib/storage/connection/download-slots';

/** How long a request or its reply may stand still. */
export const maxIdleMs = 5 * 60_000;

export type Chunks = AsyncIterable<Uint8Array>;

/** One download through the console. Whatever it holds is released when its signal aborts, however it ends. */
export class Transfer {
  readonly #ended = new AbortController();
  readonly signal = this.#ended.signal;

  end(reason?: unknown): void {
    this.#ended.abort(reason);
  }

  /** The error that ended it. It is undefined if the transfer was completed, or if the caller went away. */
  get failure(): Error | undefined {
    const reason: unknown = this.signal.reason;
    return reason instanceof Error && reason.name !== 'AbortError' ? reason : undefined;
  }

  onEnd(release: () => void): void {
    if (this.signal.aborted) release();
    else this.signal.addEventListener('abort', release);
  }

  /** The reply's body. It fails if the transfer is ended early, so that a short file never looks whole. */
  body(chunks: Chunks): ReadableStream<Uint8Array> {
    const source = chunks[Symbol.asyncIterator]();
    // A reply that is queued behind another on its connection is never told that the connection has closed.
    let reading = false;
    const idleTimer = setTimeout(() => reading || this.end(), maxIdleMs).unref();
    return new ReadableStream(
      {
        start: (controller) =>
          this.onEnd(() => {
            clearTimeout(idleTimer);
            controller.error(this.signal.reason);
            source.return?.().catch(() => undefined);
          }),
        pull: async (controller) => {
          try {
            reading = true;
            const next = await source.next();
            reading = false;
            if (next.done) {
              controller.close();
              this.end();
            } else {
              controller.enqueue(next.value);
              idleTimer.refresh();
            }
          } catch (error) {
            this.end(error);
          }
        },
        cancel: () => this.end(),
      },
      { highWaterMark: 0 },
    );
  }
}

const downloaderOf = ({ headers }: Request, link?: string): Downloader => ({
  link,
  network: networkOf(clientOf(headers)),
});

/** Takes a slot for a transfer. `reply` must make its body with the transfer, or end it. */
export async function withTransfer<Reply>(
  slots: DownloadSlots,
  { request, link }: { request: Request; link?: string },
  reply: (transfer: Transfer) => Promise<Reply> | Reply,
): Promise<Reply> {
  const transfer = new Transfer();
  request.signal.throwIfAborted();
  request.signal.addEventListener('abort', () => transfer.end());
  try {
    await slots.take(downloaderOf(request, link), transfer.signal);
    return await reply(transfer);
  } catch (error) {
    transfer.end(error);
    throw transfer.signal.reason;
  }
}
