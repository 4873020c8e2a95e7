import { chooseProxy, type ProxyRules } from '@/lib/model/connections/proxy-rules';
import { refuseLinkLocalEndpoints, type Resolver } from './link-local';

const recheckMs = 30_000;
const mostHostsKept = 1000;

/** Like the variables that they come from, the rules hold for the whole process. */
let rules: ProxyRules = { direct: [] };
const checks = new Map<string, { until: number; done: Promise<void> }>();

export function setProxyRules(next: ProxyRules): void {
  rules = next;
  checks.clear();
}

export function proxyFor(url: URL): URL | undefined {
  return chooseProxy(rules, url);
}

/**
 * The proxy resolves the name, so the socket's own check never sees it. A name is looked up here as well, and passes if
 * it does not resolve, because many networks with a proxy have no outside DNS.
 */
export function refuseLinkLocalBehindProxy(url: URL, resolve?: Resolver): Promise<void> {
  const known = checks.get(url.hostname);
  if (known && known.until > Date.now()) return known.done;
  if (checks.size >= mostHostsKept) checks.clear();
  const done = refuseLinkLocalEndpoints([url.href], resolve);
  checks.set(url.hostname, { until: Date.now() + recheckMs, done });
  return done;
}
