import type { ProxyRules } from '@/lib/model/connections/proxy-rules';
import { setProxyRules } from '@/lib/storage/connection/network/proxy-route';

/** Sends storage, webhook and OIDC requests through the proxies. The local store is always reached directly. */
export async function applyProxies(given: ProxyRules, localStoreEndpoint?: string): Promise<void> {
  if (!given.http && !given.https) return;
  const store = localStoreEndpoint && new URL(localStoreEndpoint);
  const rules = {
    ...given,
    direct: [...given.direct, ...(store ? [`${store.hostname}:${store.port || 80}`] : [])],
  };
  setProxyRules(rules);
  // A console without a proxy does not need to load undici.
  (await import('./route-fetch')).routeFetch(rules);
}
