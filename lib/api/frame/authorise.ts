import { type Caller, callerByCookie, callerById, callerByToken } from '@/lib/auth/callers';
import { type Permission, type Place, whyForbidden } from '@/lib/model/access';
import { Problem, refuseIf } from '@/lib/model/problem';
import { readShare, type ShareRecord, visitorOf } from '@/lib/sharing/shares';
import { type Exchange, textField } from './exchange';
import { checkOrigin } from './origin';
import { describeBody } from './request-audit';
import { checkParams, parseQuery, readInput } from './request-input';
import { type Declaration, type Finder, type Found, shareAuthOf } from './route';

export function requireOn(caller: Caller | undefined, permission: Permission, place: Place): void {
  if (!caller) throw new Problem('forbidden', 'Whoever made this link no longer has access.');
  refuseIf('forbidden', whyForbidden(caller.access, permission, place));
}

export function requireOnKeys(
  caller: Caller | undefined,
  permission: Permission,
  place: Place,
  keys: string[],
): void {
  const outside = keys.find((key) => !key.startsWith(place.path ?? ''));
  if (outside !== undefined)
    throw new Problem('invalid', `${JSON.stringify(outside)} is not inside the prefix.`);
  for (const path of keys) requireOn(caller, permission, { ...place, path });
}

/**
 * Runs the checks that do not need the request's input. Returns the permission that must still be checked on its
 * place.
 */
function admit({ needs }: Declaration, caller: Caller | undefined): Permission | undefined {
  if (needs === 'nothing') return undefined;
  if (!caller) throw new Problem('unauthenticated', 'Sign in, or send a bearer token.');
  if (needs === 'session' && caller.kind !== 'user')
    throw new Problem('forbidden', 'A token cannot do this. Sign in instead.');
  if (needs === 'token-owner' && caller.kind === 'token')
    throw new Problem('forbidden', 'A token cannot make, list or revoke tokens.');
  if (needs === 'console:manage') requireOn(caller, needs, {});
  return needs === 'sign-in' || needs === 'session' || needs === 'token-owner' ? undefined : needs;
}

async function identifyBySession({
  services,
  request,
  baseUrl,
  audit,
  setCookies,
}: Exchange): Promise<Caller | undefined> {
  const authorization = request.headers.get('authorization');
  // A proxy in front may add Basic credentials of its own to a signed-in browser's requests.
  const bearer = authorization !== null && !/^Basic /i.test(authorization);
  const { caller, cookies } = bearer
    ? { caller: await callerByToken(services, authorization), cookies: [] }
    : await callerByCookie(services, request.headers);
  setCookies(cookies);
  if (caller) audit.add({ actor: caller.actor });
  audit.callerIsKnown = caller !== undefined;
  if (!bearer && request.method !== 'GET' && request.method !== 'HEAD')
    checkOrigin(request, baseUrl, caller !== undefined);
  return caller;
}

async function identifyByRelayToken(
  { services, audit }: Exchange,
  found: Found | undefined,
): Promise<Caller | undefined> {
  const caller = found?.onBehalfOf ? await callerById(services, found.onBehalfOf) : undefined;
  if (caller) audit.add({ actor: `${caller.actor} (link)` });
  audit.callerIsKnown = caller !== undefined;
  return caller;
}

const findShare: Finder<Found & ShareRecord> = async (services, { params }) => {
  const record = await readShare(services, { token: params.token ?? '' });
  const { connection, bucket, path: key } = record.share;
  return { ...record, actor: visitorOf(record.share), audited: { connection, bucket, key } };
};

type Input = Awaited<ReturnType<typeof readInput>>;

function placeOf(
  { on }: Declaration,
  { connection, bucket }: Exchange['params'],
  input: Input,
  found?: Found,
): Place {
  if (on === 'found') {
    if (!found?.place) throw new Error('The route checks what it finds, and found no place.');
    return found.place;
  }
  const fields = on === undefined || on === 'connection' || on === 'bucket' ? [] : [on].flat();
  const paths = fields.map((field) => {
    const [source, name = ''] = field.split('.');
    return textField(name, source === 'query' ? input.query : input.body);
  });
  return { connection, bucket, path: paths.find((path) => path !== undefined) };
}

export interface Authorised extends Input {
  caller?: Caller;
  found?: Found;
  place: Place;
}

/**
 * Finds out who is calling and what the request acts on, and refuses unless the caller may. A share's terms are checked
 * afterwards, by `admitVisitor`, so that the share's log shows the visits that were turned away.
 */
export async function authorise(declaration: Declaration, exchange: Exchange): Promise<Authorised> {
  const { services, request, params, audit } = exchange;
  const rawQuery = parseQuery(request.headers.get('x-strata-query') ?? '');
  // This is all that the log gets of a request that is refused before it is read.
  audit.add({ connection: params.connection, bucket: params.bucket, key: rawQuery.key ?? rawQuery.prefix });

  const byRelayToken = declaration.auth === 'relay-token';
  const signedIn = byRelayToken ? undefined : await identifyBySession(exchange);
  const permission = byRelayToken ? (declaration.needs as Permission) : admit(declaration, signedIn);
  checkParams(params);
  const input = await readInput(declaration, request, rawQuery);
  const find = shareAuthOf(declaration) ? findShare : declaration.find;
  const found = await find?.(services, { params, query: rawQuery });
  const caller = byRelayToken ? await identifyByRelayToken(exchange, found) : signedIn;
  const place = placeOf(declaration, params, input, found);

  audit.add({
    connection: place.connection,
    bucket: place.bucket,
    key: place.path,
    versionId: textField('versionId', input.query) ?? textField('versionId', input.body),
    ...found?.audited,
    actor: found?.actor ?? audit.event.actor,
    detail: [found?.about, describeBody(input.body)].filter(Boolean).join('; ') || undefined,
  });

  if (permission) requireOn(caller, permission, place);
  if (found?.ownerId !== undefined && found.ownerId !== caller?.id)
    requireOn(caller, 'console:manage', place);
  if (caller && found) refuseIf('forbidden', declaration.refuses?.(caller, found));
  return { ...input, caller, found, place };
}
