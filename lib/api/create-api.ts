import { Hono } from 'hono';
import { Problem } from '@/lib/model/problem';
import type { Services } from '@/lib/services';
import { routes } from './endpoints';
import { baseUrlOf } from './frame/origin';
import { asProblem, problemReply } from './frame/problem-reply';
import { requestIdOf } from './frame/request-audit';
import type { Route } from './frame/route';
import { type Served, serveRoute } from './frame/serve-route';
import { liveness, readiness } from './health';
import { openApiDocument } from './openapi';
import { downloadShared } from './routes/sharing/begin-download';

type OnServed = (facts: Partial<Served>) => void;

export function createApi(
  services: Services,
  metrics?: { scrape(request: Request): Promise<Response> },
): (request: Request, onServed: OnServed) => Response | Promise<Response> {
  const api = new Hono<{ Bindings: { onServed: OnServed } }>();
  const declarations = routes.map(({ declaration }) => declaration);
  let document: object | undefined;

  api.get('/api/health', (context) => context.json({ status: 'ok' }));
  api.get('/api/live', liveness);
  api.get('/api/ready', () => readiness(services));
  api.get('/api/metrics', ({ req }) => {
    if (!metrics)
      throw new Problem('not-found', 'Metrics are off. Set STRATA_METRICS_TOKEN to turn them on.');
    return metrics.scrape(req.raw);
  });
  api.get('/api/v1/openapi.json', (context) => {
    document ??= openApiDocument(declarations, services.version);
    return context.json({
      ...document,
      servers: [{ url: `${baseUrlOf(services, context.req.raw)}/api/v1` }],
    });
  });
  for (const route of routes as Route[]) {
    const { method, path } = route.declaration;
    api.on(method, `/api/v1${path.replace(/\{(\w+)\}/g, ':$1')}`, ({ req, env }) =>
      serveRoute(route, services, req.raw, req.param(), env.onServed),
    );
  }
  api.get('/s/:token/download', async ({ req, env }) => {
    const reply = await serveRoute(downloadShared, services, req.raw, req.param(), env.onServed);
    // Only here, since a browser answers this challenge with a prompt of its own.
    if (reply.status === 401)
      reply.headers.set('www-authenticate', 'Basic realm="Strata share", charset="UTF-8"');
    return reply;
  });
  api.notFound(({ req }) =>
    problemReply(
      new Problem(
        'not-found',
        `There is no route ${req.method} ${req.path}. /api/v1/openapi.json lists them.`,
      ),
    ),
  );
  api.onError((error, { req }) => problemReply(asProblem(error, services, requestIdOf(req.raw))));
  return (request, onServed) => api.fetch(request, { onServed });
}
