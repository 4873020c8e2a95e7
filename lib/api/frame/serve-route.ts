import type { AuditEvent } from '@/lib/audit/audit-log';
import { type Caller, callerByCookie, callerById, callerByToken } from '@/lib/auth/callers';
import { clientOf } from '@/lib/auth/rate-limits';
import type { Permission, Place } from '@/lib/model/access';
import { Problem, refuseIf } from '@/lib/model/problem';
import type { Services } from '@/lib/services';
import { requiringUndo } from '@/lib/storage/write/require-undo';
import { admit, demand, demandForKeys } from './authorise';
import { describeFields } from './describe-fields';
import { baseUrlOf, checkOrigin } from './origin';
import { outcomeOf, recordBreak, recordEach, recordOutcome } from './request-audit';
import { asProblem, problemReply } from './problem-reply';
import { checkParams, parseQuery, readCondition, readInput } from './request-input';
import { readRequireUndo } from './require-undo-header';
import { type AnyCall, type Declaration, type Route, takesTicket } from './route';

/** What the request log is told. None of it is a secret, or a name in storage. */
export interface Served {
  /** As it is declared, with its placeholders. */
  route: string;
  action: string;
  actor: string;
  /** Of a refusal or a failure. */
  code?: string;
}

export const requestIdOf = ({ headers }: Request): string => headers.get('x-strata-request-id') ?? '';

/** One request on its way through a route. */
interface Exchange {
  services: Services;
  request: Request;
  params: Record<string, string>;
  replyHeaders: Headers;
  /** By name, so that a later cookie replaces an earlier one. */
  cookies: Map<string, string>;
  /** The audit entry as far as it is known. */
  event: AuditEvent;
  /** Set once the call is allowed and the log is owed its outcome. */
  owesOutcome: boolean;
  /** Its intent is on record, and must not be left without an outcome. */
  intended: boolean;
  /** Whether the caller turned out to be a user, a token or a link that one of them made. */
  known: boolean;
}

/** The fields of a body that say what a change to people or connections was. No secret has one of these names. */
const tellingFields = [
  'id',
  'name',
  'email',
  'admin',
  'disabled',
  'claimValue',
  'role',
  'grants',
  'expiresAt',
  'endpoint',
  'provider',
  'readOnly',
];

function textField(name: string, ...sources: unknown[]): string | undefined {
  const values = sources.map((source) => (source as Record<string, unknown> | undefined)?.[name]);
  return values.find((value) => typeof value === 'string');
}

function aboutBody(body: unknown): string {
  const fields = Object.entries(body ?? {}).filter(([name]) => tellingFields.includes(name));
  return describeFields(Object.fromEntries(fields));
}

function setCookies({ cookies }: Exchange, lines: string[]): void {
  for (const line of lines) cookies.set(line.slice(0, line.indexOf('=')), line);
}

async function identify(exchange: Exchange, baseUrl: string): Promise<Caller | undefined> {
  const { services, request, event } = exchange;
  const authorization = request.headers.get('authorization');
  // A proxy in front may add Basic credentials of its own to a signed-in browser's requests.
  const bearer = authorization !== null && !/^Basic /i.test(authorization);
  const { caller, cookies } = bearer
    ? { caller: await callerByToken(services, authorization), cookies: [] }
    : await callerByCookie(services, request.headers);
  setCookies(exchange, cookies);
  if (caller) event.actor = caller.actor;
  exchange.known = caller !== undefined;
  if (!bearer && request.method !== 'GET' && request.method !== 'HEAD')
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
  const { services, request, params, replyHeaders, event } = exchange;
  const note = (facts: Partial<AuditEvent>): void => void Object.assign(event, facts);
  const baseUrl = baseUrlOf(services, request);
  const rawQuery = parseQuery(request.headers.get('x-strata-query') ?? '');
  note({ connection: params.connection, bucket: params.bucket, key: rawQuery.key ?? rawQuery.prefix });

  let caller = takesTicket(declaration) ? undefined : await identify(exchange, baseUrl);
  const due = takesTicket(declaration) ? (declaration.needs as Permission) : admit(declaration, caller);
  checkParams(params);
  const { query, body } = await readInput(declaration, request, rawQuery);
  const found = await declaration.find?.(services, { params, query: rawQuery });
  if (found?.onBehalfOf) {
    caller = await callerById(services, found.onBehalfOf);
    if (caller) note({ actor: `${caller.actor} (link)` });
    exchange.known = caller !== undefined;
  }
  const place: Place = found?.place ?? {
    connection: params.connection,
    bucket: params.bucket,
    path: textField('key', query, body) ?? textField('prefix', query, body),
  };
  note({
    connection: place.connection,
    bucket: place.bucket,
    key: place.path,
    versionId: textField('versionId', query, body),
  });
  note({
    ...found?.audited,
    actor: found?.actor ?? event.actor,
    detail: [found?.about, aboutBody(body)].filter(Boolean).join('; ') || undefined,
  });

  const also = (permission: Permission): void => demand(caller, permission, place);
  if (due) also(due);
  if (found?.ownerId !== undefined && found.ownerId !== caller?.id) also('console:manage');
  if (caller && found) refuseIf('forbidden', declaration.refuses?.(caller, found));

  const condition = readCondition(declaration, request);
  const requiresUndo = readRequireUndo(declaration, request);
  const records = declaration.records ?? (declaration.method === 'get' ? 'refusals' : 'intent');
  if (records === 'intent' && !exchange.known && services.anonymousFailures.isExceeded(event.address ?? ''))
    throw new Problem(
      'rate-limited',
      'Too many requests from this address have failed. Try again in 15 minutes.',
    );
  if (records === 'intent') await services.audit.record({ ...event, outcome: 'started' });
  exchange.intended = records === 'intent';
  exchange.owesOutcome = records !== 'refusals';

  const opened =
    place.connection && place.bucket
      ? await services.connections.bucket({ connection: place.connection, bucket: place.bucket })
      : undefined;
  const bucket = opened && requiresUndo ? requiringUndo(opened) : opened;
  const warn = (warning: string | undefined): void => {
    if (!warning) return;
    replyHeaders.set('strata-warning', encodeURIComponent(warning));
    note({ detail: [event.detail, warning].filter(Boolean).join(' ') });
  };
  const input = { params, query, body, condition, requiresUndo, caller, found, bucket };
  const forMany: Pick<AnyCall, 'forKeys' | 'recordEach' | 'watchBody'> = {
    forKeys: (permission, keys) => demandForKeys(caller, permission, place, keys),
    recordEach: (keys, change) => recordEach(services, event, keys, change),
    watchBody: (stream) => recordBreak(services, event, stream),
  };
  const result = await handle({
    services,
    request,
    baseUrl,
    also,
    note,
    warn,
    setCookies: (lines) => setCookies(exchange, lines),
    ...forMany,
    ...input,
  });
  if (records === 'intent') note({ versionId: textField('versionId', result) ?? event.versionId });
  warn(textField('warning', result));
  return replyWith(declaration, result);
}

/** Puts a failure into the audit entry, and settles whether that is to be written. */
function noteFailure(exchange: Exchange, problem: Problem): void {
  const { services, request, event } = exchange;
  event.outcome = outcomeOf(problem);

  // A page that finds nobody signed in has been refused nothing.
  const justAsking =
    problem.status === 401 && event.action === 'me.read' && !request.headers.has('authorization');
  exchange.owesOutcome ||= event.outcome === 'refused' && !justAsking;
  event.detail = `${problem.code}: ${problem.message}${event.detail ? ` (${event.detail})` : ''}`;
  if (exchange.owesOutcome && !exchange.known) {
    const room = services.anonymousFailures.fail(event.address ?? '');
    if (room === 'last')
      event.detail +=
        ' For up to 15 minutes, further failures from this address are only in the request log.';
    exchange.owesOutcome = room !== 'unrecorded' || exchange.intended;
  }
}

/** The one wrapper around every route: who is calling, whether they may, the audit entries and the error shape. */
export async function serveRoute(
  route: Route,
  services: Services,
  request: Request,
  params: Record<string, string>,
  onServed: (facts: Partial<Served>) => void,
): Promise<Response> {
  const requestId = requestIdOf(request);
  const { action, path } = route.declaration;
  onServed({ route: `/api/v1${path}`, action });
  const address = clientOf(request.headers);
  const event: AuditEvent = { requestId, address, actor: 'anonymous', action, outcome: 'ok' };
  const replyHeaders = new Headers();
  const exchange: Exchange = {
    services,
    request,
    params,
    replyHeaders,
    cookies: new Map(),
    event,
    owesOutcome: false,
    intended: false,
    known: false,
  };

  const response = await run(route, exchange).catch((error: unknown) => {
    const problem = asProblem(error, services, requestId);
    onServed({ code: problem.code });
    noteFailure(exchange, problem);
    return problemReply(problem);
  });
  onServed({ actor: event.actor });
  if (exchange.owesOutcome) await recordOutcome(services, event);
  for (const [name, value] of replyHeaders) response.headers.set(name, value);
  for (const cookie of exchange.cookies.values()) response.headers.append('set-cookie', cookie);
  return response;
}
