import type { Provider } from './providers';

/** The parts around the region, if the endpoint is one of the provider's regional hosts or their global one. */
function aroundRegion({ endpoint: pattern = '' }: Provider, endpoint: string): [string, string] | undefined {
  const [before = '', after] = pattern.split('{region}.');
  if (after === undefined || !endpoint.startsWith(before) || !endpoint.endsWith(after)) return undefined;
  const middle = endpoint.slice(before.length, -after.length);
  return /^([\w-]+\.)?$/.test(middle) ? [before, after] : undefined;
}

/** Storage names only a region, never a host, so a redirect cannot lead the keys away from the provider. */
export function regionalEndpoint(provider: Provider, endpoint: string, region: string): string {
  const parts = aroundRegion(provider, endpoint);
  return parts ? parts.join(`${region}.`) : endpoint;
}

/** Every origin that a bucket behind this endpoint can have, as sources for a Content-Security-Policy. */
export function originsBehind(provider: Provider, endpoint: string): string[] {
  const { protocol, host, origin } = new URL(endpoint);
  const domain = aroundRegion(provider, endpoint)?.[1] ?? (provider.addressing === 'virtual' && host);
  return domain ? [origin, `${protocol}//*.${domain}`] : [origin];
}
