import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Logger } from 'pino';
import type { Served } from '@/lib/api/frame/serve-route';
import { addressHeader } from '@/lib/auth/rate-limits';
import type { Metrics } from './metrics';

const polled = /^(asset|\/api\/(health|live|ready|metrics))$/;

/**
 * A path can hold a share's token, and a query can hold a relay token. A request is therefore logged only by its
 * route pattern.
 */
function patternOf(target: string, status: number): string {
  const [path = ''] = target.split('?');
  if (polled.test(path)) return path;
  if (path.startsWith('/_next/')) return 'asset';
  if (status !== 200) return 'other';
  return path === '/api/v1/openapi.json'
    ? path
    : path.replace(/^(\/[\w.-]*\/?).*/, '$1').replace(/(.)\/$/, '$1/*');
}

/** Gives a request its id, and a line in the log once it ends. The API adds what it knows to the object returned. */
export function logRequest(
  { log, metrics }: { log: Logger; metrics?: Metrics },
  { method = '', url = '', headers }: IncomingMessage,
  response: ServerResponse,
): Partial<Served> {
  const [requestId, start] = [randomUUID(), performance.now()];
  const served: Partial<Served> = {};
  headers['x-strata-request-id'] = requestId;
  response.setHeader('x-request-id', requestId);
  response.once('close', () => {
    const ms = performance.now() - start;
    // As in nginx: the caller left before there was an answer.
    const status = response.headersSent ? response.statusCode : 499;
    const route = served.route ?? patternOf(url, status);
    metrics?.count({ method, route, status }, ms / 1000);
    const level = status >= 500 ? 'warn' : status < 400 && polled.test(route) ? 'debug' : 'info';
    const cut = !response.writableFinished || undefined;
    const address = headers[addressHeader];
    log[level]({ requestId, method, route, status, ms: Math.round(ms), cut, address, ...served }, 'request');
  });
  return served;
}
