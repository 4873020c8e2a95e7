import { Agent, Pool, ProxyAgent, setGlobalDispatcher } from 'undici';
import { chooseProxy, type ProxyRules } from '@/lib/model/connections/proxy-rules';

/** better-auth calls the global `fetch` for OIDC discovery, keys and tokens, and accepts no other. */
export function routeFetch(rules: ProxyRules): void {
  setGlobalDispatcher(
    new Agent({
      factory(origin, options) {
        const proxy = chooseProxy(rules, new URL(origin));
        // Plain HTTP is forwarded, because most proxies open tunnels only to the port for TLS.
        return proxy ? new ProxyAgent({ uri: proxy.href, proxyTunnel: false }) : new Pool(origin, options);
      },
    }),
  );
}
