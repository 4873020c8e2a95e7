import { callerByCookie } from '@/lib/auth/callers';
import { whyForbidden } from '@/lib/model/access';
import type { Services } from '@/lib/services';
import { isDevelopment } from './development-pages';

/** A page may connect to the storage that its user can open. The page of a signed-out visitor lists no storage. */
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
  // In development, React and hot reloading evaluate code from strings.
  const evaluation = isDevelopment ? "'unsafe-eval'" : "'wasm-unsafe-eval'";
  return [
    "default-src 'self'",
    `script-src 'self' 'nonce-${nonce}' 'strict-dynamic' ${evaluation}`,
    // Overlays and virtual rows are positioned with style attributes, which a nonce cannot allow.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "media-src 'self' data:",
    "worker-src 'self'",
    ['connect-src', "'self'", ...(await storageOrigins(services, cookie))].join(' '),
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join('; ');
}
