import { Agent as HttpAgent } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import { createSecureContext, rootCertificates } from 'node:tls';
import { HttpRequest } from '@smithy/core/protocols';
import { NodeHttpHandler } from '@smithy/node-http-handler';
import { fileSlotLimits, zipSlotLimits } from './download-slots';
import { refuseLinkLocal, safeLookup } from './link-local';
import { StallDetector } from './stall-detector';

type Handle = NodeHttpHandler['handle'];

/** `relayed` marks a read whose body goes to a caller, who may take it as slowly as they like. */
export type TransportOptions = NonNullable<Parameters<Handle>[1]> & { relayed?: boolean };

/** More than the download slots can hold open, so that the small reads of ZIPs always find a socket. */
const relaySockets = fileSlotLimits.total + zipSlotLimits.total + 96;

/** One connection's sockets, so that a dead one cannot hold up the others. All its requests go through here. */
export class Transport extends NodeHttpHandler {
  readonly stallDetector = new StallDetector();
  readonly #agents: HttpAgent[];
  /** Relayed bodies have their own sockets, so that slow downloads cannot hold up any other request. */
  readonly #relay: NodeHttpHandler;

  constructor(caCertificate?: string) {
    const trust = caCertificate && {
      secureContext: createSecureContext({ ca: [...rootCertificates, caCertificate] }),
    };
    const poolOf = (maxSockets: number): { httpAgent: HttpAgent; httpsAgent: HttpsAgent } => {
      const pool = { keepAlive: true, maxSockets, lookup: safeLookup() };
      return { httpAgent: new HttpAgent(pool), httpsAgent: new HttpsAgent({ ...pool, ...trust }) };
    };
    const [main, relay] = [poolOf(256), poolOf(relaySockets)];
    const timeouts = { connectionTimeout: 10_000, socketTimeout: 120_000 };
    super({ ...main, ...timeouts });
    this.#relay = new NodeHttpHandler({ ...relay, ...timeouts });
    this.#agents = [main, relay].flatMap((pool) => Object.values(pool));
  }

  override async handle(request: Parameters<Handle>[0], options?: TransportOptions): ReturnType<Handle> {
    // A socket looks up only names.
    refuseLinkLocal(request.hostname);
    const reply = options?.relayed ? this.#relay.handle(request, options) : super.handle(request, options);
    return ['GET', 'HEAD'].includes(request.method) ? this.stallDetector.watch(reply) : reply;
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

  override destroy(): void {
    super.destroy();
    this.#relay.destroy();
  }

  /** Closes idle sockets, and each busy one when its request ends. Work in progress can still open more. */
  retire(): void {
    for (const agent of this.#agents) {
      agent.maxFreeSockets = 0;
      for (const socket of Object.values(agent.freeSockets).flat()) socket?.destroy();
    }
  }
}
