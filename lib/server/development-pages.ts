import { type IncomingMessage, request as sendRequest, type ServerResponse } from 'node:http';
import { pipeline } from 'node:stream';

/**
 * The loopback port of `next dev`, which `npm run dev` keeps running while it restarts this server. The bundler
 * replaces this expression with a constant, so no environment variable can turn it on in a production build.
 */
const developmentPagesPort = Number(process.env.NEXT_DEV_PORT);

export const isDevelopment = developmentPagesPort > 0;

const nextDev = { host: '127.0.0.1', port: developmentPagesPort };

export function forwardToDevelopmentPages(request: IncomingMessage, response: ServerResponse): Promise<void> {
  return new Promise((resolve, reject) => {
    const { method, url: path, headers } = request;
    const forwarded = sendRequest({ ...nextDev, method, path, headers, agent: false }, (reply) => {
      response.writeHead(reply.statusCode ?? 502, reply.headers);
      pipeline(reply, response, () => resolve());
    });
    request.pipe(forwarded.on('error', reject));
  });
}
