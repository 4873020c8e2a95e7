import { once } from 'node:events';
import { createServer, type IncomingMessage, request as send, type ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';

export interface Passage {
  request: IncomingMessage;
  response: ServerResponse;
  url: URL;
  /** Sends the request on, and gives storage's reply without passing it back. */
  forward(): Promise<IncomingMessage>;
  /** Sends the request on and the reply back. */
  pass(): Promise<void>;
}

export type Interceptor = (passage: Passage) => Promise<unknown> | unknown;

export async function serveOnLoopback(listener: Parameters<typeof createServer>[1]) {
  const server = createServer({ maxHeaderSize: 64 * 1024 }, listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as { port: number };
  return {
    port,
    endpoint: `http://127.0.0.1:${port}`,
    close: () => {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}

export function s3Error(response: ServerResponse, status: number, code: string, headers = {}) {
  response.writeHead(status, { 'content-type': 'application/xml', ...headers });
  response.end(`<Error><Code>${code}</Code><Message>${code}</Message></Error>`);
}

/** Stands between a console and real storage, so that a test can act at an exact point of a conversation. */
export async function startProxy(target: () => string, standing: Interceptor = ({ pass }) => pass()) {
  let traps: { matches(passage: Passage): boolean; act: Interceptor }[] = [];
  const server = await serveOnLoopback((request, response) => {
    const forward = async () => {
      const { hostname, port } = new URL(target());
      // The Host header stays as it is, because it is signed.
      const onward = send({
        hostname,
        port,
        path: request.url,
        method: request.method,
        headers: request.headers,
      });
      request.pipe(onward);
      request.on('error', () => onward.destroy());
      return (await once(onward, 'response'))[0];
    };
    const pass = async () => {
      const reply = await forward();
      await pipeline(reply, response.writeHead(reply.statusCode, reply.headers));
    };
    const passage = { request, response, url: new URL(`http://proxy${request.url}`), forward, pass };
    const trap = traps.find(({ matches }) => matches(passage));
    traps = traps.filter((other) => other !== trap);
    Promise.resolve((trap?.act ?? standing)(passage)).catch(() => response.destroy());
  });
  return {
    ...server,
    /** Acts on the next request that matches, once. */
    trap: (matches: (passage: Passage) => boolean, act: Interceptor) => void traps.push({ matches, act }),
    unsprung: () => traps.length,
  };
}

/** Storage applies the request, and the caller never hears of it. */
export const loseReply: Interceptor = async ({ forward, response }) => {
  await once((await forward()).resume(), 'end');
  response.destroy();
};

export const isChange = ({ request }) => ['PUT', 'DELETE'].includes(request.method);
