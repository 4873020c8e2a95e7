import { isLoopback } from '@/lib/model/connections/host-reachability';
import { Problem } from '@/lib/model/problem';
import type { Services } from '@/lib/services';

export function baseUrlOf(services: Services, request: Request): string {
  if (services.publicUrl) return services.publicUrl;
  const asked = `http://${request.headers.get('host') ?? ''}`;
  if (!URL.canParse(asked)) throw new Problem('invalid', 'The Host header is not a host name.');
  return new URL(asked).origin;
}

/** The origins that this console's pages may have. On loopback people type either name. */
export function pageOrigins(baseUrl: string): string[] {
  const { origin, hostname, protocol, port } = new URL(baseUrl);
  const aliases = isLoopback(hostname) ? ['127.0.0.1', 'localhost'] : [];
  return [...new Set([origin, ...aliases.map((name) => `${protocol}//${name}${port && `:${port}`}`)])];
}

/** Cookies ignore ports, so a page stored in the local store is "same-site" and SameSite alone would let it in. */
export function checkOrigin(request: Request, baseUrl: string, usesCookie: boolean): void {
  const [origin, expected] = [request.headers.get('origin'), new URL(baseUrl).origin];
  if (origin === expected || (origin === null && !usesCookie)) return;
  throw new Problem(
    'forbidden',
    origin === null
      ? `A change made with the sign-in cookie must send Origin: ${expected}. Scripts should use a bearer token.`
      : `Changes are accepted only from ${expected}, and this one came from ${origin}. If that is the console’s address, set STRATA_URL to it.`,
  );
}
