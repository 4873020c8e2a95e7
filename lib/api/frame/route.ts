import type { z } from 'zod';
import type { AuditEvent } from '@/lib/audit/audit-log';
import type { Caller } from '@/lib/auth/callers';
import type { Permission, Place } from '@/lib/model/access';
import type { AuditAction } from '@/lib/model/audit-actions';
import type { Condition } from '@/lib/model/condition';
import type { Share } from '@/lib/model/schemas/share';
import type { BatchResult } from '@/lib/model/schemas/upload';
import type { Services } from '@/lib/services';
import type { DownloadPass } from '@/lib/sharing/download-passes';
import type { ShareRecord } from '@/lib/sharing/shares';
import type { Bucket } from '@/lib/storage/connection/connection';

export const bucketPath = '/connections/{connection}/buckets/{bucket}';

/** What a route acts on, where its address does not say: an upload by its id, or whatever a relay token names. */
export interface Found {
  place?: Place;
  /** The subject of the request in the audit log. */
  about?: string;
  /** The place that the audit log records, if it differs from the place whose permission is checked. */
  audited?: Pick<AuditEvent, 'connection' | 'bucket' | 'key'>;
  /** Only this caller, or an admin, may go on. */
  ownerId?: string;
  /** What the audit log calls a caller who has no account. */
  actor?: string;
  /** A relay token stands in for this caller. */
  onBehalfOf?: string;
}

export type FoundInBucket = Found & { place: Place };

export type Finder<Result extends Found = Found> = (
  services: Services,
  request: { params: Record<string, string>; query: Record<string, string> },
) => Promise<Result>;

/** The field of a request that holds the key or prefix which it acts on. */
export type PathField = `${'query' | 'body'}.${'key' | 'prefix'}`;

/** What a share must be like for a route to serve its visitor. The wrapper checks all of it before the handler runs. */
export interface ShareAuth {
  kinds: readonly Share['kind'][];
  /** Whether the request continues something that began before the link was used up, and so may still finish. */
  continues?(request: Request): boolean;
  /**
   * What shows that the visitor knows the password. By default it is the share's cookie or HTTP Basic. It can instead be
   * the body's `password`, or the download pass in the query's `pass`.
   */
  password?: 'in-body' | 'by-download-pass';
  /** A chat app that fetches the link for a preview is sent to the share's page instead, so that it uses nothing up. */
  redirectsLinkPreviews?: true;
}

export interface Declaration {
  method: 'get' | 'post' | 'put' | 'patch' | 'delete';
  path: string;
  summary: string;
  /**
   * How the caller is identified. `session`, the default, takes the sign-in cookie or a bearer token. With `relay-token`
   * the address carries a token that stands for whoever made it. A share's visitor has the share's token in the path.
   */
  auth?: 'session' | 'relay-token' | { share: ShareAuth };
  /**
   * A permission, or one of these: `sign-in` is any caller, `session` a user with their cookie, and `token-owner` that or
   * `STRATA_ADMIN_TOKEN`.
   */
  needs: Permission | 'sign-in' | 'session' | 'token-owner' | 'nothing';
  /**
   * The place that the permission is checked on, and that the audit entry is filed under: the connection or bucket in the
   * path, the key or prefix in a field (the first that is given, of several), or what `find` found.
   */
  on?: 'connection' | 'bucket' | 'found' | PathField | readonly PathField[];
  /** The name in the audit log. */
  action: AuditAction;
  /**
   * What the audit log gets besides refusals: intent and outcome, the outcome alone, or nothing more.
   * The default is `refusals` for a GET and `intent` for every other method.
   */
  records?: 'intent' | 'outcome' | 'refusals';
  find?: Finder;
  /** An additional check on what was found, for rules that one permission on one place cannot express. */
  refuses?(caller: Caller, found: Found): string | undefined;
  query?: z.ZodObject;
  body?: z.ZodType | 'bytes';
  /** Its body can name thousands of keys, and so may be larger than others. */
  manyKeys?: true;
  condition?: 'required' | 'optional';
  /** It takes the header Strata-Require-Undo, which other changes refuse. */
  canRequireUndo?: true;
  /** The reply's schema. Without one, the route answers 204. */
  reply?: z.ZodType | 'bytes' | 'redirect';
  creates?: true;
}

export const shareAuthOf = ({ auth }: Declaration): ShareAuth | undefined =>
  typeof auth === 'object' ? auth.share : undefined;

/** What a declaration must also say, given the rest of it. */
type AlsoDeclares<D extends Declaration> = (D['needs'] extends Exclude<Permission, 'console:manage'>
  ? { on: NonNullable<Declaration['on']> }
  : unknown) &
  (D['path'] extends `/s/${string}` ? { auth: { share: ShareAuth } } : unknown);

/** What a handler can do with its request's audit entry. */
export interface CallAudit {
  add(facts: Partial<Omit<AuditEvent, 'requestId' | 'address'>>): void;
  /** Gives each of many keys its own audit entries around the change. */
  recordEach(keys: string[], change: () => Promise<BatchResult[]>): Promise<BatchResult[]>;
  /** A reply's body that adds an audit entry if it breaks off. */
  watchBody(body: ReadableStream<Uint8Array>): ReadableStream<Uint8Array>;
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
  requirePermission(permission: Permission): void;
  /** Refuses unless each key lies inside the prefix that the request names, and the caller has the permission on it. */
  requireForKeys(permission: Permission, keys: string[]): void;
  audit: CallAudit;
  /** Adds a warning to the reply and the audit log of a change that succeeded. */
  warn(warning: string | undefined): void;
}

type Call<D extends Declaration> = CallBase & {
  params: Params<D>;
  query: D extends { query: z.ZodType } ? z.output<D['query']> : undefined;
  body: D extends { body: z.ZodType } ? z.output<D['body']> : undefined;
  condition: D['condition'] extends 'required' ? Condition : Condition | undefined;
  caller: D['needs'] extends 'nothing' ? Caller | undefined : Caller;
  found: D extends { auth: { share: infer Terms } }
    ? ShareRecord & (Terms extends { password: 'by-download-pass' } ? { pass: DownloadPass } : unknown)
    : D extends { find: Finder<infer Result> }
      ? Result
      : undefined;
  bucket: D extends
    | { find: Finder<FoundInBucket> }
    | { auth: { share: ShareAuth } }
    | { path: `${typeof bucketPath}${string}` }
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
  declaration: D & AlsoDeclares<D>,
  handle: (call: Call<D>) => Promise<ReplyOf<D>> | ReplyOf<D>,
): Route<D> {
  return { declaration, handle: async (call) => handle(call as Call<D>) };
}
