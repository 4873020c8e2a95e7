import { contains, parseAddress, parseNetwork, unmapped } from './networks';

/** Which outgoing requests go through a forward proxy. */
export interface ProxyRules {
  http?: URL;
  https?: URL;
  /** Entries in the form of `NO_PROXY`. */
  direct: string[];
}

type Variables = Record<string, string | undefined>;

/** The lower-case form wins, as it does for curl. An empty variable counts as unset. */
const spellingIn = (env: Variables, name: string): string | undefined =>
  [name.toLowerCase(), name].find((spelling) => env[spelling]);

function readProxy(env: Variables, variable: string): URL | undefined {
  const name = spellingIn(env, variable);
  if (!name) return undefined;
  const text = env[name]?.trim() ?? '';
  // The value is never repeated in a message, because it can hold a password.
  const invalid = (advice: string): Error => new Error(`${name} is not valid. ${advice}`);
  const address = text.includes('://') ? text : `http://${text}`;
  if (!/^https?:/i.test(address) || !URL.canParse(address))
    throw invalid('Give the address of an HTTP or HTTPS proxy, such as http://proxy.example.com:3128.');
  const url = new URL(address);
  try {
    decodeURIComponent(`${url.username}:${url.password}`);
  } catch {
    throw invalid('Write a percent sign in the user name or password as %25.');
  }
  return url;
}

export function readProxyRules(env: Variables): ProxyRules {
  const list = env[spellingIn(env, 'NO_PROXY') ?? ''] ?? '';
  return {
    http: readProxy(env, 'HTTP_PROXY'),
    https: readProxy(env, 'HTTPS_PROXY'),
    direct: list
      .toLowerCase()
      .split(/[\s,]+/)
      .filter(Boolean),
  };
}

const bareHost = (host: string): string => host.replace(/^\[|\]$|\.$/g, '');

function matches(entry: string, host: string, port: string): boolean {
  if (entry === '*') return true;
  // An IPv6 address can have a port only if it is in brackets.
  const [, pattern = entry, onlyPort = port] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [];
  if (onlyPort !== port) return false;
  const [address, network] = [parseAddress(host), parseNetwork(bareHost(pattern))];
  if (address) return network !== undefined && contains(network, unmapped(address));
  const domain = bareHost(pattern).replace(/^\*?\./, '');
  return host === domain || host.endsWith(`.${domain}`);
}

/** The proxy for a request, or undefined if the request goes direct. Host names are not resolved. */
export function chooseProxy(rules: ProxyRules, { protocol, hostname, port }: URL): URL | undefined {
  const [proxy, defaultPort] = protocol === 'https:' ? [rules.https, '443'] : [rules.http, '80'];
  if (!proxy) return undefined;
  return rules.direct.some((entry) => matches(entry, bareHost(hostname), port || defaultPort))
    ? undefined
    : proxy;
}
