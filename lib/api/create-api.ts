import { Hono } from 'hono';
import { Problem } from '@/lib/model/problem';
import { routes } from './endpoints';
import { openApiDocument } from './openapi';
import { baseUrlOf } from './origin';
import { asProblem, problemReply } from './problem-reply';
import type { Route } from './route';
import type { Runtime } from './runtime';
import { serveRoute } from './serve-route';

export function createApi(runtime: Runtime): (request: Request) => Response | Promise<Response> {
  const api = new Hono().basePath('/api');
  const declarations = routes.map(({ declaration }) => declaration);
  let document: object | undefined;

  api.get('/health', (context) => context.json({ status: 'ok' }));
  api.get('/v1/openapi.json', (context) => {
    document ??= openApiDocument(declarations, runtime.version);
    return context.json({ ...document, servers: [{ url: `${baseUrlOf(runtime, context.req.raw)}/api/v1` }] });
  });
  for (const route of routes as Route[]) {
    const { method, path } = route.declaration;
    api.on(method, `/v1${path.replace(/\{(\w+)\}/g, ':$1')}`, ({ req }) =>
      serveRoute(route, runtime, req.raw, req.param()),
    );
  }
  api.notFound(({ req }) =>
    problemReply(
      new Problem(
        'not-found',
        `There is no route ${req.method} ${req.path}. /api/v1/openapi.json lists them.`,
      ),
    ),
  );
  api.onError((error) => problemReply(asProblem(error, runtime, crypto.randomUUID())));
  return (request) => api.fetch(request);
}
