import { AsyncLocalStorage } from 'node:async_hooks';
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { RequestListener, ServerResponse } from 'node:http';
import { join } from 'node:path';
import next from 'next';
import { createApi } from '@/lib/api/create-api';
import { mountApi } from '@/lib/api/mount';
import type { Runtime } from '@/lib/api/runtime';
import type { Served } from '@/lib/api/serve-route';
import { clientAddress } from './client-address';
import { pagePolicy } from './page-policy';
import { logRequest } from './request-log';
import type { Settings } from './settings';
import { subPathOf, withoutSubPath, withSubPath } from './sub-path';
import { pagesUnder } from './sub-path-pages';
import { refuseBrokenPath } from './broken-path';

const root = join(import.meta.dirname, '..');

const exchanges = new AsyncLocalStorage<{ response: ServerResponse; served: Partial<Served> }>();

/** Next drops these two from a route's reply. Without them gzip is served as garbage, and a cut download looks whole. */
function keepFraming(reply: Response): Response {
  for (const name of ['content-length', 'content-encoding']) {
    const value = reply.headers.get(name);
    if (value !== null) exchanges.getStore()?.response.setHeader(name, value);
  }
  return reply;
}

const mostBytesToDiscard = 64 * 1024 * 1024;

/**
 * Reads what is left of a refused body. Left unread, it blocks the next request on its connection; and if the
 * connection were closed at once, a caller that is still sending would get a reset in place of the refusal.
 */
async function discardRest({ body }: Request): Promise<void> {
  const socket = exchanges.getStore()?.response.req.socket;
  let discarded = 0;
  try {
    for await (const chunk of body ?? []) {
      discarded += chunk.length;
      if (discarded > mostBytesToDiscard) socket?.destroy();
    }
  } catch {
    // The caller has gone, or the route is still reading.
  }
}

/** Next's production handler, behind the headers that need the socket or a value for each request. */
export async function nextApp(
  runtime: Runtime,
  { host, port, url, trustedProxies, metricsToken, heldData }: Settings & { heldData?: string },
  opened: (() => unknown)[],
): Promise<RequestListener> {
  const subPath = subPathOf(url);
  const dir = subPath ? pagesUnder(subPath, { root, heldData }, opened) : root;
  // Handing Next the configuration that it was built with spares it from compiling next.config.ts at every start.
  const built = JSON.parse(readFileSync(join(dir, '.next', 'required-server-files.json'), 'utf8')) as {
    config: object;
  };
  process.env.__NEXT_PRIVATE_STANDALONE_CONFIG = JSON.stringify(built.config);
  const app = next({ dev: false, dir, hostname: host, port });
  await app.prepare();
  const handle = app.getRequestHandler();
  // Without a token, the library is not even loaded.
  const metrics = metricsToken ? (await import('./metrics')).startMetrics(runtime, metricsToken) : undefined;
  const api = createApi(runtime, {
    metrics,
    onServed: (facts) => Object.assign(exchanges.getStore()?.served ?? {}, facts),
  });
  mountApi(async (request) => {
    const reply = keepFraming(await api(request));
    void discardRest(request);
    return reply;
  });

  const serve = async (...[request, response]: Parameters<RequestListener>): Promise<void> => {
    if (subPath) request.url = withoutSubPath(request.url ?? '', subPath);
    request.headers['x-strata-address'] = clientAddress(
      request.socket.remoteAddress ?? '',
      String(request.headers['x-forwarded-for'] ?? ''),
      trustedProxies,
    );
    const served = logRequest({ log: runtime.log, metrics }, request, response);
    // Next parses the query and writes it anew, which turns a broken escape into a different key.
    request.headers['x-strata-query'] = /\?(.*)/s.exec(request.url ?? '')?.[1] ?? '';
    response.setHeader('x-content-type-options', 'nosniff').setHeader('referrer-policy', 'same-origin');
    if (refuseBrokenPath(request, response)) return;
    if (/^(\/api\/v1)?\/s\//.test(request.url ?? ''))
      response
        .setHeader('referrer-policy', 'no-referrer')
        .setHeader('x-robots-tag', 'noindex, nofollow, noarchive');
    if (!/^\/(api|_next\/static)\//.test(request.url ?? '')) {
      const nonce = randomBytes(16).toString('base64');
      const policy = await pagePolicy(runtime, nonce, request.headers.cookie);
      // Next finds the nonce for its own scripts in the request's copy of the policy.
      Object.assign(request.headers, { 'x-nonce': nonce, 'content-security-policy': policy });
      response.setHeader('content-security-policy', policy);
    }
    if (subPath) request.url = withSubPath(request.url ?? '', subPath);
    await exchanges.run({ response, served }, handle, request, response);
  };
  return (request, response) => {
    serve(request, response).catch((error: unknown) => {
      runtime.log.error({ requestId: request.headers['x-strata-request-id'], err: error }, 'request failed');
      if (response.headersSent) response.destroy();
      else
        response
          .writeHead(500, { 'content-type': 'text/plain' })
          .end('Strata failed unexpectedly. Its log has the cause.\n');
    });
  };
}
