import { callerByCookie } from '@/lib/auth/callers';
import { whyForbidden } from '@/lib/model/access';
import type { Services } from '@/lib/services';

/** Pages may talk to the storage that their user may open. A stranger's page names none. */
async function storageOrigins(services: Services, cookie: string | undefined): Promise<string[]> {
  const { caller } = await callerByCookie(services, new Headers(cookie ? { cookie } : {}), false);
  if (!caller) return [];
  return (await services.connections.all())
    .filter(({ id }) => whyForbidden(caller.access, 'place:enter', { connection: id }) === undefined)
    .flatMap((connection) => connection.browserOrigins);
}

export async function pagePolicy(
  services: Services,
  nonce: string,
  cookie: string | undefined,
): Promise<string> {
  return [
    "default-src 'self'",
    `script-src 'self' 'nonce-${nonce}' 'strict-dynamic' 'wasm-unsafe-eval'`,
    // Overlays and virtual rows are placed by style attributes, which no nonce can cover.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "worker-src 'self'",
    ['connect-src', "'self'", ...(await storageOrigins(services, cookie))].join(' '),
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join('; ');
}
