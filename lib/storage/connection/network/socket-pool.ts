import { Agent as HttpAgent } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import { isIP } from 'node:net';
import type { SecureContext } from 'node:tls';
import { HttpRequest } from '@smithy/core/protocols';
import { NodeHttpHandler } from '@smithy/node-http-handler';
import { safeLookup } from './link-local';
import { proxyRefused, proxyUnreachable } from './proxy-problem';
import { proxyFor, refuseLinkLocalBehindProxy } from './proxy-route';
import { TunnelAgent } from './tunnel-agent';

type Handle = NodeHttpHandler['handle'];
type Route = 'direct' | 'tunnel' | 'forward';

const timeouts = { connectionTimeout: 10_000, socketTimeout: 120_000 };

/** Plain HTTP goes to the proxy with its whole address. The path is not parsed, because that would fold `..` in a key. */
function addressedToProxy(request: HttpRequest, target: URL, proxy: URL): HttpRequest {
  const login = decodeURIComponent(`${proxy.username}:${proxy.password}`);
  return Object.assign(HttpRequest.clone(request), {
    protocol: proxy.protocol,
    hostname: proxy.hostname,
    port: Number(proxy.port) || undefined,
    path: target.origin + request.path,
    headers: {
      ...request.headers,
      ...(login !== ':' && { 'proxy-authorization': `Basic ${Buffer.from(login).toString('base64')}` }),
    },
  });
}

/** Sockets that are kept alive. They lead straight to a server, or through the proxy that the environment names for it. */
export class SocketPool {
  readonly #handlers = new Map<Route, NodeHttpHandler>();
  readonly #agents: HttpAgent[] = [];
  #retired = false;

  constructor(
    private readonly maxSockets: number,
    private readonly trust: { secureContext?: SecureContext },
  ) {}

  async handle(request: HttpRequest, options: Parameters<Handle>[1]): ReturnType<Handle> {
    const target = new URL(`${request.protocol}//${request.hostname}:${request.port ?? ''}`);
    const proxy = proxyFor(target);
    if (!proxy) return this.#handler('direct').handle(request, options);
    await refuseLinkLocalBehindProxy(target);
    if (target.protocol === 'https:') return this.#handler('tunnel', proxy).handle(request, options);

    const reply = await this.#handler('forward', proxy)
      .handle(addressedToProxy(request, target, proxy), options)
      .catch((error: NodeJS.ErrnoException) => {
        const neverConnected = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E\w+UNREACH)$|CERT/.test(error.code ?? '');
        throw neverConnected ? proxyUnreachable(proxy, error) : error;
      });
    if (reply.response.statusCode !== 407) return reply;
    (reply.response.body as NodeJS.ReadableStream).resume();
    throw proxyRefused(proxy, target.host, 407);
  }

  destroy(): void {
    for (const agent of this.#agents) agent.destroy();
  }

  /** Closes idle sockets, and each busy one when its request ends. Work in progress can still open more. */
  retire(): void {
    this.#retired = true;
    for (const agent of this.#agents) {
      agent.maxFreeSockets = 0;
      for (const socket of Object.values(agent.freeSockets).flat()) socket?.destroy();
    }
  }

  #handler(route: Route, proxy?: URL): NodeHttpHandler {
    const known = this.#handlers.get(route);
    if (known) return known;
    const pool = { keepAlive: !this.#retired, maxSockets: this.maxSockets };
    const proxyHost = proxy?.hostname.replace(/^\[|\]$/g, '');
    // Node would take the TLS name from the Host header, which names the server and not the proxy.
    const own = proxyHost ? { servername: isIP(proxyHost) ? '' : proxyHost } : { lookup: safeLookup() };
    const agents = {
      httpAgent: new HttpAgent({ ...pool, ...own }),
      httpsAgent:
        proxy && route === 'tunnel'
          ? new TunnelAgent(proxy, pool, this.trust)
          : new HttpsAgent({ ...pool, ...own, ...this.trust }),
    };
    this.#agents.push(agents.httpAgent, agents.httpsAgent);
    const handler = new NodeHttpHandler({ ...agents, ...timeouts });
    this.#handlers.set(route, handler);
    return handler;
  }
}
