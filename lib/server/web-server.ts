import { once } from 'node:events';
import { createServer, type IncomingMessage, type RequestListener, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { maxIdleMs } from '@/lib/api/frame/transfer';
import { listenFailure } from './listening';

interface WebServer {
  port: number;
  /** Until this is called, every request but the liveness probe gets 503. */
  serve(listener: RequestListener): void;
  close(): Promise<void>;
}

const drainMs = 10_000;

function notReady({ url }: IncomingMessage, response: ServerResponse): void {
  // A long migration must not look like a hang.
  if (url?.endsWith('/api/live'))
    response.writeHead(200, { 'content-type': 'application/json' }).end('{"status":"ok"}');
  else
    response
      .writeHead(503, { 'content-type': 'text/plain', 'retry-after': '1' })
      .end('Strata is starting.\n');
}

export async function listen(host: string, port: number): Promise<WebServer> {
  let listener: RequestListener = notReady;
  let closing = false;
  // An upload may take any time while data keeps arriving, so the limit is on idle time and not on the whole request.
  const server = createServer(
    { requestTimeout: 0, headersTimeout: 60_000, keepAliveTimeout: 65_000, maxHeaderSize: 64 * 1024 },
    (request, response) => {
      response.once('close', () => closing && server.closeIdleConnections());
      listener(request, response);
    },
  );
  server.setTimeout(maxIdleMs);
  await once(server.listen(port, host), 'listening').catch((error: unknown) => {
    throw listenFailure(error, host, port, '--port or STRATA_PORT');
  });
  const closed = new Promise<void>((resolve) => server.once('close', resolve));
  return {
    port: (server.address() as AddressInfo).port,
    serve: (next) => (listener = next),
    close: async () => {
      if (!closing) server.close();
      closing = true;
      const deadline = setTimeout(() => server.closeAllConnections(), drainMs);
      await closed;
      clearTimeout(deadline);
    },
  };
}
