import { randomUUID } from 'node:crypto';
import { type Permission, type Place, whyForbidden } from '@/lib/model/access';
import { Problem, refuseIf } from '@/lib/model/problem';
import type { AuditEvent } from '@/lib/team/audit-log';
import { type Caller, callerByCookie, callerById, callerByToken } from '@/lib/team/callers';
import { baseUrlOf, checkOrigin } from './origin';
import { asProblem, problemReply } from './problem-reply';
import { checkParams, parseQuery, readCondition, readInput } from './request-input';
import type { Declaration, Route } from './route';
import type { Runtime } from './runtime';

/** One request on its way through a route. */
interface Exchange {
  runtime: Runtime;
  request: Request;
  params: Record<string, string>;
  replyHeaders: Headers;
  event: Omit<AuditEvent, 'outcome'>;
  /** Set once the call is allowed and the log is owed its outcome. */
  owesOutcome: boolean;
}

function textField(name: string, ...sources: unknown[]): string | undefined {
  const values = sources.map((source) => (source as Record<string, unknown> | undefined)?.[name]);
  return values.find((value) => typeof value === 'string');
}

async function identify(
  { runtime, request, replyHeaders, event }: Exchange,
  baseUrl: string,
): Promise<Caller | undefined> {
  const authorization = request.headers.get('authorization');
  // A proxy in front may add Basic credentials of its own to a signed-in browser's requests.
  if (authorization && !/^Basic /i.test(authorization)) return callerByToken(runtime, authorization);
  const { caller, cookies } = await callerByCookie(runtime, request.headers);
  for (const cookie of cookies) replyHeaders.append('set-cookie', cookie);
  if (caller) event.actor = caller.email;
  if (request.method !== 'GET' && request.method !== 'HEAD')
    checkOrigin(request, baseUrl, caller !== undefined);
  return caller;
}

function replyWith(declaration: Declaration, result: unknown): Response {
  if (result instanceof Response) return result;
  const headers = { 'cache-control': 'no-store' };
  if (!declaration.reply) return new Response(null, { status: 204, headers });
  return Response.json(result, { status: declaration.creates ? 201 : 200, headers });
}

async function run({ declaration, handle }: Route, exchange: Exchange): Promise<Response> {
  const { runtime, request, params, replyHeaders, event } = exchange;
  const { needs } = declaration;
  const baseUrl = baseUrlOf(runtime, request);
  const rawQuery = parseQuery(request.headers.get('x-strata-query') ?? '');
  Object.assign(event, {
    connection: params.connection,
    bucket: params.bucket,
    key: rawQuery.key ?? rawQuery.prefix,
  });

  const ticketed = declaration.query !== undefined && 'ticket' in declaration.query.shape;
  let caller = ticketed ? undefined : await identify(exchange, baseUrl);
  if (!caller && !ticketed && needs !== 'nothing')
    throw new Problem('unauthenticated', 'Sign in, or send a bearer token.');
  if (caller) event.actor = caller.email;

  checkParams(params);
  const { query, body } = await readInput(declaration, request, rawQuery);
  const found = await declaration.find?.(runtime, { params, query: rawQuery });
  if (found?.onBehalfOf) caller = await callerById(runtime, found.onBehalfOf);
  const place: Place = found?.place ?? {
    connection: params.connection,
    bucket: params.bucket,
    path: textField('key', query, body) ?? textField('prefix', query, body),
  };
  Object.assign(event, { connection: place.connection, bucket: place.bucket, key: place.path });
  Object.assign(event, {
    actor: caller?.email ?? event.actor,
    versionId: textField('versionId', query, body),
  });

  const also = (permission: Permission): void => {
    if (!caller) throw new Problem('forbidden', 'Whoever made this link no longer has access.');
    refuseIf('forbidden', whyForbidden(caller.access, permission, place));
  };
  if (needs !== 'nothing' && needs !== 'sign-in') also(needs);
  if (found?.ownerId !== undefined && found.ownerId !== caller?.id) also('console:manage');

  const condition = readCondition(declaration, request);
  const records = declaration.records ?? (declaration.method === 'get' ? 'refusals' : 'intent');
  if (records === 'intent') await runtime.audit.record({ ...event, outcome: 'started' });
  exchange.owesOutcome = records !== 'refusals';

  const bucket =
    place.connection && place.bucket
      ? await (await runtime.connections.get(place.connection)).bucket(place.bucket)
      : undefined;
  const warn = (warning: string | undefined): void => {
    if (!warning) return;
    replyHeaders.set('strata-warning', encodeURIComponent(warning));
    event.detail = [event.detail, warning].filter(Boolean).join(' ');
  };
  const note = (facts: Partial<AuditEvent>): void => void Object.assign(event, facts);
  const input = { params, query, body, condition, caller, found, bucket };
  const result = await handle({ runtime, request, baseUrl, replyHeaders, also, note, warn, ...input });
  if (records === 'intent') event.versionId = textField('versionId', result) ?? event.versionId;
  warn(textField('warning', result));
  return replyWith(declaration, result);
}

/** The one wrapper around every route: who is calling, whether they may, the audit entries and the error shape. */
export async function serveRoute(
  route: Route,
  runtime: Runtime,
  request: Request,
  params: Record<string, string>,
): Promise<Response> {
  const requestId = randomUUID();
  const address = request.headers.get('x-strata-address') ?? undefined;
  const exchange: Exchange = {
    runtime,
    request,
    params,
    replyHeaders: new Headers({ 'x-request-id': requestId }),
    event: { requestId, address, actor: 'anonymous', action: route.declaration.action },
    owesOutcome: false,
  };

  let response: Response;
  let ending: Pick<AuditEvent, 'outcome' | 'detail'> | undefined;
  try {
    response = await run(route, exchange);
    if (exchange.owesOutcome) ending = { outcome: 'ok', detail: exchange.event.detail };
  } catch (error) {
    const problem = asProblem(error, runtime, requestId);
    response = problemReply(problem);
    // A page that finds nobody signed in has been refused nothing.
    const justAsking =
      problem.status === 401 &&
      route.declaration.action === 'me.read' &&
      !request.headers.has('authorization');
    const refused = [401, 403, 429].includes(problem.status);
    if (exchange.owesOutcome || (refused && !justAsking)) {
      ending = { outcome: refused ? 'refused' : 'failed', detail: `${problem.code}: ${problem.message}` };
    }
  }
  if (ending) {
    // The change is made by now, and its intent is on record: the caller must hear the true outcome regardless.
    await runtime.audit.record({ ...exchange.event, ...ending }).catch((error: unknown) => {
      runtime.log.error({ requestId, err: error }, 'audit entry not written');
    });
  }
  for (const [name, value] of exchange.replyHeaders) response.headers.append(name, value);
  return response;
}
