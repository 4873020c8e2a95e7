import type { Slip } from '../slips';

const isLoopback = (host: string): boolean => /^(localhost|127\.[\d.]+|\[::1\])(:|$)/i.test(host);

/** A browser sends its origin as a scheme and a host, so a CORS origin in any other form matches no page. */
export function originSlip(origin: string): Slip | undefined {
  // "null" is the origin of a sandboxed page.
  if (origin === '*' || origin === 'null') return undefined;
  const [, scheme, host = '', path] = /^(?:([\w*+.-]+):\/\/|\/\/)?([^/?#]*)(.*)$/s.exec(origin) ?? [];
  const hasScheme = scheme !== undefined;
  if (hasScheme && !path) return undefined;
  const likely = host ? `${scheme ?? (isLoopback(host) ? 'http' : 'https')}://${host}` : undefined;
  if (!hasScheme && host.startsWith('*') && !path)
    return { warning: `${origin} has no scheme, so some servers will match no page with it.`, likely };
  const fault = !hasScheme ? 'has no scheme' : path === '/' ? 'ends with a slash' : 'has a path';
  return {
    warning: `${origin} ${fault}, so it will not match any page. An origin is only a scheme, a host and an optional port.`,
    likely,
  };
}
