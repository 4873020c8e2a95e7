import { forgetIfDeleted } from '@/lib/indexing/deleted-buckets';
import { isMissingBucket } from '@/lib/model/problem';
import type { Services } from '@/lib/services';
import type { ShareRecord } from '@/lib/sharing/shares';
import type { Bucket } from '@/lib/storage/connection/connection';
import { requiringUndo } from '@/lib/storage/write/require-undo';
import { authorise, type Authorised, requireOn, requireOnKeys } from './authorise';
import { type Exchange, textField } from './exchange';
import { baseUrlOf } from './origin';
import { asProblem, forVisitor, problemReply } from './problem-reply';
import { RequestAudit } from './request-audit';
import { readCondition } from './request-input';
import { readRequireUndo } from './require-undo-header';
import { type Declaration, type Route, shareAuthOf } from './route';
import { admitVisitor } from './share-visitor';

/** The fields that the request log receives. None of them is a secret, a bucket name or a key. */
export interface Served {
  /** The route's declared path, with its placeholders. */
  route: string;
  action: string;
  actor: string;
  /** The problem code of a refusal or a failure. */
  code?: string;
}

function replyWith(declaration: Declaration, result: unknown): Response {
  if (result instanceof Response) return result;
  const headers = { 'cache-control': 'no-store' };
  if (!declaration.reply) return new Response(null, { status: 204, headers });
  return Response.json(result, { status: declaration.creates ? 201 : 200, headers });
}

async function handle(route: Route, exchange: Exchange, authorised: Authorised): Promise<Response> {
  const { declaration } = route;
  const { services, request, params, baseUrl, audit, replyHeaders, setCookies } = exchange;
  const { caller, place, query, body, found } = authorised;
  const condition = readCondition(declaration, request);
  const requiresUndo = readRequireUndo(declaration, request);
  await audit.begin();

  const warn = (warning: string | undefined): void => {
    if (!warning) return;
    replyHeaders.set('strata-warning', encodeURIComponent(warning));
    audit.add({ detail: [audit.event.detail, warning].filter(Boolean).join(' ') });
  };
  const callHandler = (bucket: Bucket | undefined, subject: unknown): Promise<unknown> =>
    route.handle({
      services,
      request,
      baseUrl,
      params,
      query,
      body,
      condition,
      requiresUndo,
      caller,
      audit,
      warn,
      setCookies,
      found: subject,
      bucket: bucket && requiresUndo ? requiringUndo(bucket) : bucket,
      requirePermission: (permission) => requireOn(caller, permission, place),
      requireForKeys: (permission, keys) => requireOnKeys(caller, permission, place, keys),
    });

  const terms = shareAuthOf(declaration);
  let result: unknown;
  if (terms) {
    const record = found as ShareRecord;
    const visitor = await admitVisitor({ ...exchange, found: record }, terms, authorised);
    if (visitor instanceof Response) return visitor;
    result = await visitor.connection
      .bucket(record.share.bucket)
      .then((bucket) => callHandler(bucket, { ...record, pass: visitor.pass }))
      .catch((error: unknown) => {
        throw forVisitor(error, (detail) => audit.add({ detail }));
      });
  } else {
    const { connection, bucket } = place;
    const opened =
      connection && bucket ? await services.connections.bucket({ connection, bucket }) : undefined;
    result = await callHandler(opened, found).catch(async (error: unknown) => {
      if (opened && isMissingBucket(error)) await forgetIfDeleted(opened.connection, opened.name);
      throw error;
    });
  }
  if (audit.records === 'intent')
    audit.add({ versionId: textField('versionId', result) ?? audit.event.versionId });
  warn(textField('warning', result));
  return replyWith(declaration, result);
}

/** The one wrapper around every route. It authorises the request, calls the handler, and writes the audit entry. */
export async function serveRoute(
  route: Route,
  services: Services,
  request: Request,
  params: Record<string, string>,
  onServed: (facts: Partial<Served>) => void,
): Promise<Response> {
  const { declaration } = route;
  onServed({ route: `/api/v1${declaration.path}`, action: declaration.action });
  const audit = new RequestAudit(services, request, declaration);
  const [replyHeaders, cookies] = [new Headers(), new Map<string, string>()];
  const setCookies = (lines: string[]): void => {
    for (const line of lines) cookies.set(line.slice(0, line.indexOf('=')), line);
  };

  let response: Response;
  try {
    const baseUrl = baseUrlOf(services, request);
    const exchange: Exchange = { services, request, params, baseUrl, audit, replyHeaders, setCookies };
    response = await handle(route, exchange, await authorise(declaration, exchange));
  } catch (error) {
    const problem = asProblem(error, services, audit.event.requestId);
    onServed({ code: problem.code });
    audit.fail(problem);
    response = problemReply(problem);
  }
  onServed({ actor: audit.event.actor });
  await audit.finish();
  for (const [name, value] of replyHeaders) response.headers.set(name, value);
  for (const cookie of cookies.values()) response.headers.append('set-cookie', cookie);
  return response;
}
