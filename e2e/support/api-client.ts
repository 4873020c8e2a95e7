import { createHash } from 'node:crypto';
import { adminToken } from './strata';

interface Options {
  query?: Record<string, string | number | boolean | undefined>;
  json?: unknown;
  body?: BodyInit;
  headers?: Record<string, string>;
}

export const absent = { 'if-none-match': '*' };
export const whatever = { 'if-match': '*' };
export const revision = (token: string) => ({ 'if-match': `"${token}"` });
export const md5 = (bytes: string | Uint8Array) => createHash('md5').update(bytes).digest('base64');

/** Calls the API as a script would: plain HTTP, with nothing of the console's own client. */
export function apiClient(
  url: string,
  identity: Record<string, string> = { authorization: `Bearer ${adminToken}` },
) {
  const call =
    (method: string) =>
    async (path: string, { query = {}, json, body, headers }: Options = {}) => {
      const search = new URLSearchParams(
        Object.entries(query).flatMap(([name, value]) =>
          value === undefined ? [] : [[name, String(value)]],
        ),
      );
      const response = await fetch(`${url}/api/v1${path}${search.size ? `?${search}` : ''}`, {
        method,
        body: json === undefined ? body : JSON.stringify(json),
        headers: {
          ...identity,
          ...(json !== undefined && { 'content-type': 'application/json' }),
          ...headers,
        },
        duplex: 'half',
      });
      const bytes = Buffer.from(await response.arrayBuffer());
      const ours =
        /json/.test(response.headers.get('content-type') ?? '') &&
        !response.headers.has('content-disposition');
      return {
        status: response.status,
        headers: response.headers,
        bytes,
        body: ours ? JSON.parse(bytes.toString()) : undefined,
      };
    };
  const get = call('GET');
  return {
    get,
    post: call('POST'),
    put: call('PUT'),
    patch: call('PATCH'),
    delete: call('DELETE'),
    /** Every entry of a list, across its pages. */
    async all(path: string, query: Options['query'] = {}) {
      const entries = [];
      let cursor: string | undefined;
      do {
        const { status, body } = await get(path, { query: { ...query, cursor } });
        if (status !== 200) throw new Error(`${path} answered ${status}: ${body?.detail}`);
        entries.push(...body.entries);
        cursor = body.cursor ?? undefined;
      } while (cursor);
      return entries;
    },
  };
}

export type ApiClient = ReturnType<typeof apiClient>;

/** A client that holds the sign-in cookie, as a page does. */
export async function signedIn(
  url: string,
  { email, password, code }: { email: string; password: string; code?: string },
) {
  const reply = await apiClient(url, {}).post('/sign-in', { json: { email, password, code } });
  if (reply.status >= 300) throw new Error(`Signing in answered ${reply.status}: ${reply.body?.detail}`);
  const cookie = reply.headers
    .getSetCookie()
    .map((line) => line.split(';')[0])
    .filter((pair) => !pair.endsWith('='))
    .join('; ');
  return { ...apiClient(url, { cookie, origin: url }), cookie };
}
