import type { Services } from '@/lib/services';
import type { RequestAudit } from './request-audit';

/** One request on its way through a route. */
export interface Exchange {
  services: Services;
  request: Request;
  params: Record<string, string>;
  /** The console's public address, without a trailing slash. */
  baseUrl: string;
  audit: RequestAudit;
  /** They are added to the reply, also when that is a refusal. */
  replyHeaders: Headers;
  /** A later cookie replaces an earlier one of the same name. */
  setCookies(lines: string[]): void;
}

/** A field of a parsed query, body or reply, where it is text. */
export function textField(name: string, source: unknown): string | undefined {
  const value = (source as Record<string, unknown> | undefined)?.[name];
  return typeof value === 'string' ? value : undefined;
}
