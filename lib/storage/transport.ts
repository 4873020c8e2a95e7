import { Agent as HttpAgent } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import { createSecureContext, rootCertificates } from 'node:tls';
import { HttpRequest } from '@smithy/core/protocols';
import { NodeHttpHandler } from '@smithy/node-http-handler';
import { refuseLinkLocal, safeLookup } from './link-local';
import { Silence } from './silence';

type Handle = NodeHttpHandler['handle'];

/** One connection's sockets, so that a dead one cannot hold up the others. All its requests go through here. */
export class Transport extends NodeHttpHandler {
  readonly silence = new Silence();
  readonly #agents: HttpAgent[];

  constructor(caCertificate?: string) {
    const pool = { keepAlive: true, maxSockets: 256, lookup: safeLookup() };
    const trust = caCertificate && {
      secureContext: createSecureContext({ ca: [...rootCertificates, caCertificate] }),
    };
    const [httpAgent, httpsAgent] = [new HttpAgent(pool), new HttpsAgent({ ...pool, ...trust })];
    super({ httpAgent, httpsAgent, connectionTimeout: 10_000, socketTimeout: 120_000 });
    this.#agents = [httpAgent, httpsAgent];
  }

  override async handle(...[request, options]: Parameters<Handle>): ReturnType<Handle> {
    // A socket looks up only names.
    refuseLinkLocal(request.hostname);
    const reply = super.handle(request, options);
    return ['GET', 'HEAD'].includes(request.method) ? this.silence.watch(reply) : reply;
  }

  /** A request as a browser would send it, with no signature but the URL's own. The reply's body is dropped. */
  async plain(
    method: string,
    url: URL,
    {
      headers,
      body,
      timeoutMs = 10_000,
    }: { headers?: Record<string, string>; body?: Buffer; timeoutMs?: number } = {},
  ): Promise<{ status: number; headers: Record<string, string> }> {
    const { protocol, hostname, port, pathname: path, host, searchParams } = url;
    const request = new HttpRequest({
      method,
      protocol,
      hostname,
      port: Number(port) || undefined,
      path,
      query: Object.fromEntries(searchParams),
      headers: { host, ...(body && { 'content-length': String(body.length) }), ...headers },
      body,
    });
    const { response } = await this.handle(request, { abortSignal: AbortSignal.timeout(timeoutMs) });
    (response.body as NodeJS.ReadableStream).resume();
    return { status: response.statusCode, headers: response.headers };
  }

  /** Lets go of idle sockets, and of each busy one when its request ends. Work in progress can still make more. */
  retire(): void {
    for (const agent of this.#agents) {
      agent.maxFreeSockets = 0;
      for (const socket of Object.values(agent.freeSockets).flat()) socket?.destroy();
    }
  }
}
