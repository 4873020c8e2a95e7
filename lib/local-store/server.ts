import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { openStore } from '@/lib/local-store/disk/store';
import { keepApplyingLifecycle } from './apply-lifecycle';
import { serveRequest } from './serve-request';

export interface StoreOptions {
  dir: string;
  host: string;
  port: number;
  accessKeyId: string;
  secretAccessKey: string;
  /** In bytes. */
  quota?: number;
}

const idleMs = 300_000;
const closingGraceMs = 2_000;

/** Serves `dir` as S3. The caller must ensure that no other process serves the same folder. */
export async function startStore(options: StoreOptions): Promise<{ port: number; close(): Promise<void> }> {
  const store = await openStore(options.dir, options.quota);
  const running = new Set<Promise<void>>();

  function accept(incoming: IncomingMessage, outgoing: ServerResponse): void {
    const served = serveRequest(store, options, incoming, outgoing).finally(() => running.delete(served));
    running.add(served);
  }

  // An upload may take any time as long as data arrives, so only an idle socket ends a request.
  const server = createServer(
    { requestTimeout: 0, headersTimeout: 60_000, keepAliveTimeout: 75_000, maxHeaderSize: 32_768 },
    accept,
  );
  server.setTimeout(idleMs);
  // "100 Continue" waits until the body is wanted, so a refused upload is never sent.
  server.on('checkContinue', accept);

  try {
    await once(server.listen(options.port, options.host), 'listening');
  } catch (error) {
    await store.close();
    throw error;
  }

  const stopping = new AbortController();
  const ageing = keepApplyingLifecycle(store, stopping.signal);

  async function shutDown(): Promise<void> {
    stopping.abort();
    const stopped = new Promise((resolve) => server.close(resolve));
    const cutOff = setTimeout(() => server.closeAllConnections(), closingGraceMs);
    while (running.size > 0) await Promise.all(running);
    clearTimeout(cutOff);
    server.closeAllConnections();
    await stopped;
    await ageing;
    await store.close();
  }

  const address = server.address();
  let closing: Promise<void> | undefined;
  return {
    port: typeof address === 'object' && address ? address.port : options.port,
    close: () => (closing ??= shutDown()),
  };
}
