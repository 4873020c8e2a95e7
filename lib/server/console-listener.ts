import { randomBytes } from 'node:crypto';
import type { RequestListener } from 'node:http';
import { createApi } from '@/lib/api/create-api';
import { addressHeader } from '@/lib/auth/rate-limits';
import type { Network } from '@/lib/model/connections/networks';
import type { Services } from '@/lib/services';
import { refuseBrokenPath } from './broken-path';
import { clientAddress } from './client-address';
import { serveWithFetchHandler } from './fetch-adapter';
import { nextPages, type PageSettings } from './next-pages';
import { pagePolicy } from './page-policy';
import { logRequest } from './request-log';
import { subPathOf, withoutSubPath } from './sub-path';

/** Sends each request to the API or to the pages, with the headers that need the socket or a value of their own. */
export async function consoleListener(
  services: Services,
  settings: PageSettings & { trustedProxies?: Network[]; metricsToken?: string },
  opened: (() => unknown)[],
): Promise<RequestListener> {
  const { url, trustedProxies, metricsToken } = settings;
  const subPath = subPathOf(url);
  const pages = nextPages(settings, opened);
  // Without a token, the library is not even loaded.
  const metrics = metricsToken ? (await import('./metrics')).startMetrics(services, metricsToken) : undefined;
  const api = createApi(services, metrics);

  const serve = async (...[request, response]: Parameters<RequestListener>): Promise<void> => {
    if (subPath) request.url = withoutSubPath(request.url ?? '', subPath);
    request.headers[addressHeader] = clientAddress(
      request.socket.remoteAddress ?? '',
      String(request.headers['x-forwarded-for'] ?? ''),
      trustedProxies,
    );
    const served = logRequest({ log: services.log, metrics }, request, response);
    // Parsing the address as a URL would write its query anew, and turn a stray byte into a different key.
    request.headers['x-strata-query'] = /\?(.*)/s.exec(request.url ?? '')?.[1] ?? '';
    response.setHeader('x-content-type-options', 'nosniff').setHeader('referrer-policy', 'same-origin');
    if (refuseBrokenPath(request, response)) return;
    if (/^(\/api\/v1)?\/s\//.test(request.url ?? ''))
      response
        .setHeader('referrer-policy', 'no-referrer')
        .setHeader('x-robots-tag', 'noindex, nofollow, noarchive');
    if (/^\/(api\/|s\/[^/?]+\/download(\?|$))/.test(request.url ?? ''))
      return serveWithFetchHandler(
        (call) => api(call, (facts) => Object.assign(served, facts)),
        request,
        response,
      );
    if (!request.url?.startsWith('/_next/static/')) {
      const nonce = randomBytes(16).toString('base64');
      const policy = await pagePolicy(services, nonce, request.headers.cookie);
      // Next finds the nonce for its own scripts in the request's copy of the policy.
      Object.assign(request.headers, { 'x-nonce': nonce, 'content-security-policy': policy });
      response.setHeader('content-security-policy', policy);
    }
    await pages(request, response);
  };
  return (request, response) => {
    serve(request, response).catch((error: unknown) => {
      services.log.error({ requestId: request.headers['x-strata-request-id'], err: error }, 'request failed');
      if (response.headersSent) response.destroy();
      else
        response
          .writeHead(500, { 'content-type': 'text/plain' })
          .end('Strata failed unexpectedly. Its log has the cause.\n');
    });
  };
}
