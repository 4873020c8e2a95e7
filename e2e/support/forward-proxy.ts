import { once } from 'node:events';
import { createServer, request as send } from 'node:http';
import { connect } from 'node:net';
import { pipeline } from 'node:stream';

/** A forward proxy that demands a password. It connects only to ports of this machine. */
export async function startForwardProxy() {
  const login = `Basic ${Buffer.from('strata:p@ss word').toString('base64')}`;
  /** The method and target of each request that was let through. */
  const seen: string[] = [];
  const forbiddenPorts = new Set<string>();
  const refusalOf = ({ headers }, { hostname, port }: URL) => {
    if (headers['proxy-authorization'] !== login) return 407;
    return ['127.0.0.1', 'localhost'].includes(hostname) && !forbiddenPorts.has(port) ? undefined : 403;
  };

  const server = createServer((request, response) => {
    const target = new URL(request.url);
    const refusal = refusalOf(request, target);
    if (refusal) return response.writeHead(refusal).end();
    seen.push(`${request.method} ${request.url}`);
    const { 'proxy-authorization': _, ...headers } = request.headers;
    const path = request.url.slice(target.origin.length);
    const onward = send(
      { host: target.hostname, port: target.port, method: request.method, path, headers },
      (reply) => reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
    );
    request.pipe(onward.on('error', () => response.destroy()));
  });
  server.on('connect', (request, socket) => {
    const target = new URL(`http://${request.url}`);
    const refusal = refusalOf(request, target);
    if (refusal) return socket.on('error', () => undefined).end(`HTTP/1.1 ${refusal} Refused\r\n\r\n`);
    seen.push(`CONNECT ${request.url}`);
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    pipeline(socket, connect(Number(target.port), target.hostname), socket, () => undefined);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  return {
    port,
    url: `http://strata:p%40ss%20word@127.0.0.1:${port}`,
    forbiddenPorts,
    /** What was asked of the server at `endpoint`. */
    seenFor: (endpoint: string) => seen.filter((line) => line.includes(new URL(endpoint).host)),
    close: () => server.close().closeAllConnections(),
  };
}
