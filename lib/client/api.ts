import type { Endpoints } from '@/lib/api/endpoints';
import { codeHeaders } from '@/lib/model/codes';
import { type Condition, conditionHeaders } from '@/lib/model/condition';
import { fieldProblemsText } from '@/lib/model/field-messages';
import { Problem } from '@/lib/model/problem';
import type { ProblemBody } from '@/lib/model/schemas/common';
import { appPath } from './address';

type Endpoint = keyof Endpoints;
export type Input<E extends Endpoint> = Endpoints[E]['input'];
export type Reply<E extends Endpoint> = Endpoints[E]['reply'];

interface Transport {
  signal?: AbortSignal;
  headers?: Record<string, string>;
  /** The request outlives the page. */
  keepalive?: boolean;
}

interface AnyInput {
  params?: Record<string, string>;
  query?: Record<string, string | number | boolean | undefined>;
  body?: unknown;
  condition?: Condition;
}

/** The console could not be reached, so whether a change was made is unknown. */
export class ConsoleUnreachableError extends Error {
  constructor() {
    super('The console did not answer. Check your connection, then try again.');
  }
}

/**
 * Fires `warning` (a CustomEvent with the text) when a change succeeds with a warning, `unauthenticated` on a 401,
 * `signed-in` when the user has signed in again, and `code` (with a `CodeRequest`) when a change needs a one-time
 * code.
 */
export const apiEvents = new EventTarget();

function addressOf(endpoint: string, { params = {}, query = {} }: AnyInput): string {
  const path = endpoint
    .slice(endpoint.indexOf(' ') + 1)
    .replace(/\{(\w+)\}/g, (_, name: string) => encodeURIComponent(params[name] ?? ''));
  const search = new URLSearchParams();
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined) search.set(name, String(value));
  }
  return appPath(`/api/v1${path}${search.size > 0 ? `?${search.toString()}` : ''}`);
}

/** The address of a route, for a link, a media element or an XHR. */
export function apiUrl<E extends Endpoint>(endpoint: E, input: Input<E>): string {
  return addressOf(endpoint, input as AnyInput);
}

/** Parses an error reply, which may come from a proxy instead of the console. */
export function problemFrom(status: number, text: string): Problem {
  try {
    const { code, detail, storage, fields } = JSON.parse(text) as Partial<ProblemBody>;
    if (code && detail)
      return new Problem(code, fields ? fieldProblemsText(fields) : detail, storage, fields);
  } catch {
    // The reply is not JSON, so it did not come from the console.
  }
  return new Problem(status === 413 ? 'too-large' : 'internal', `The server answered with status ${status}.`);
}

export interface CodeRequest {
  problem: Problem;
  answer: (code?: string) => void;
}

/** If the request needs a one-time code, asks the user for it and returns the header that carries it. */
async function askForCode(problem: Problem): Promise<Record<string, string> | undefined> {
  const header = new Map(Object.entries(codeHeaders)).get(problem.code);
  if (!header) return undefined;
  const code = await new Promise<string | undefined>((answer) =>
    apiEvents.dispatchEvent(new CustomEvent<CodeRequest>('code', { detail: { problem, answer } })),
  );
  return code === undefined ? undefined : { [header]: code };
}

/** A request to the console. A refusal is thrown as a `Problem`. */
export async function fetchFromConsole(url: string, init: RequestInit): Promise<Response> {
  const response = await fetch(url, { cache: 'no-store', ...init }).catch((error: unknown) => {
    throw init.signal?.aborted ? error : new ConsoleUnreachableError();
  });
  if (response.status === 401) apiEvents.dispatchEvent(new Event('unauthenticated'));
  if (response.ok) return response;
  const problem = problemFrom(response.status, await response.text());
  const codeHeader = await askForCode(problem);
  if (!codeHeader) throw problem;
  return fetchFromConsole(url, {
    ...init,
    headers: { ...Object.fromEntries(new Headers(init.headers)), ...codeHeader },
  });
}

/** Calls a route by its method and path, typed by its declaration. */
export async function api<E extends Endpoint>(endpoint: E, input: Input<E> & Transport): Promise<Reply<E>> {
  const { body, condition, signal, headers, keepalive } = input as AnyInput & Transport;
  const json = body !== undefined && !(body instanceof Blob);
  const response = await fetchFromConsole(addressOf(endpoint, input as AnyInput), {
    method: endpoint.slice(0, endpoint.indexOf(' ')),
    signal,
    keepalive,
    body: json ? JSON.stringify(body) : body,
    headers: {
      ...(json && { 'content-type': 'application/json' }),
      ...(condition && conditionHeaders(condition)),
      ...headers,
    },
  });
  const warning = response.headers.get('strata-warning');
  if (warning) apiEvents.dispatchEvent(new CustomEvent('warning', { detail: decodeURIComponent(warning) }));
  if (response.status === 204) return undefined as Reply<E>;
  // A stored file can be JSON too; only the API's own replies lack a disposition.
  return (response.headers.has('content-disposition') ? response : await response.json()) as Reply<E>;
}
