import type { z } from 'zod';
import type { AuditEvent } from '@/lib/audit/audit-log';
import type { Caller } from '@/lib/auth/callers';
import type { Permission, Place } from '@/lib/model/access';
import type { AuditAction } from '@/lib/model/audit-actions';
import type { Condition } from '@/lib/model/condition';
import type { BatchResult } from '@/lib/model/schemas/upload';
import type { Services } from '@/lib/services';
import type { Bucket } from '@/lib/storage/connection/connection';

export const bucketPath = '/connections/{connection}/buckets/{bucket}';

/** What a route acts on, where its address does not say: an upload by its id, or whatever a ticket names. */
export interface Found {
  place?: Place;
  /** What the audit log calls it. */
  about?: string;
  /** Where the audit log files it, if that is not a place to check a permission on. */
  audited?: Pick<AuditEvent, 'connection' | 'bucket' | 'key'>;
  /** Only this caller, or an admin, may go on. */
  ownerId?: string;
  /** What the audit log calls a caller who has no account. */
  actor?: string;
  /** A ticket stands in for this caller. */
  onBehalfOf?: string;
}

export type FoundInBucket = Found & { place: Place };

export type Finder<Result extends Found = Found> = (
  services: Services,
  request: { params: Record<string, string>; query: Record<string, string> },
) => Promise<Result>;

export interface Declaration {
  method: 'get' | 'post' | 'put' | 'patch' | 'delete';
  path: string;
  summary: string;
  /**
   * A permission is checked on the connection, bucket and key or prefix that the request names. `sign-in` is any caller,
   * `session` a user with their cookie, and `token-owner` that or `STRATA_ADMIN_TOKEN`.
   */
  needs: Permission | 'sign-in' | 'session' | 'token-owner' | 'nothing';
  /** The name in the audit log. */
  action: AuditAction;
  /**
   * What the audit log gets besides refusals: intent and outcome, the outcome alone, or nothing more.
   * The default is `refusals` for a GET and `intent` for every other method.
   */
  records?: 'intent' | 'outcome' | 'refusals';
  find?: Finder;
  /** For what was found: a check that one permission on one place cannot express. */
  refuses?(caller: Caller, found: Found): string | undefined;
  query?: z.ZodObject;
  body?: z.ZodType | 'bytes';
  /** Its body can name thousands of keys, and so may be larger than others. */
  manyKeys?: true;
  condition?: 'required' | 'optional';
  /** It takes the header Strata-Require-Undo, which other changes refuse. */
  canRequireUndo?: true;
  /** Without one the answer is 204. */
  reply?: z.ZodType | 'bytes' | 'redirect';
  creates?: true;
}

/** Such a route is called with a relay URL and nothing else. */
export function takesTicket({ query }: Declaration): boolean {
  return query !== undefined && 'ticket' in query.shape;
}

type ParamNames<Path> = Path extends `${string}{${infer Name}}${infer Rest}`
  ? Name | ParamNames<Rest>
  : never;
export type Params<D extends Declaration> = Record<ParamNames<D['path']>, string>;
export type ReplyOf<D> = D extends { reply: infer Reply }
  ? Reply extends z.ZodType
    ? z.output<Reply>
    : Response
  : void;

interface CallBase {
  services: Services;
  request: Request;
  /** The console's public address, without a trailing slash. */
  baseUrl: string;
  /** The caller sent Strata-Require-Undo, so the bucket refuses a commit unless it is versioned. */
  requiresUndo: boolean;
  setCookies(lines: string[]): void;
  /** Refuses unless the caller has this permission too. */
  also(permission: Permission): void;
  /** Refuses unless each key lies inside the prefix that the request names, and the caller has the permission on it. */
  forKeys(permission: Permission, keys: string[]): void;
  /** Gives each of many keys its own audit entries around the change. */
  recordEach(keys: string[], change: () => Promise<BatchResult[]>): Promise<BatchResult[]>;
  /** A reply's body that adds an audit entry if it breaks off. */
  watchBody(body: ReadableStream<Uint8Array>): ReadableStream<Uint8Array>;
  /** Adds to this call's audit entry. */
  note(facts: Partial<Omit<AuditEvent, 'requestId' | 'address'>>): void;
  /** Tells the caller, and the audit log, of something beside a change that succeeded. */
  warn(warning: string | undefined): void;
}

type Call<D extends Declaration> = CallBase & {
  params: Params<D>;
  query: D extends { query: z.ZodType } ? z.output<D['query']> : undefined;
  body: D extends { body: z.ZodType } ? z.output<D['body']> : undefined;
  condition: D['condition'] extends 'required' ? Condition : Condition | undefined;
  caller: D['needs'] extends 'nothing' ? Caller | undefined : Caller;
  found: D extends { find: Finder<infer Result> } ? Result : undefined;
  bucket: D extends { find: Finder<FoundInBucket> } | { path: `${typeof bucketPath}${string}` }
    ? Bucket
    : undefined;
};

export type AnyCall = CallBase & Record<Exclude<keyof Call<Declaration>, keyof CallBase>, unknown>;

export interface Route<D extends Declaration = Declaration> {
  declaration: D;
  handle(call: AnyCall): Promise<unknown>;
}

/** Validation, permission, audit, errors and the OpenAPI entry all follow from the declaration. */
export function route<const D extends Declaration>(
  declaration: D,
  handle: (call: Call<D>) => Promise<ReplyOf<D>> | ReplyOf<D>,
): Route<D> {
  return { declaration, handle: async (call) => handle(call as Call<D>) };
}
