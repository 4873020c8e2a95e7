import { createSecureContext, rootCertificates } from 'node:tls';
import { HttpRequest } from '@smithy/core/protocols';
import { NodeHttpHandler } from '@smithy/node-http-handler';
import { fileSlotLimits, zipSlotLimits } from '../download-slots';
import { refuseLinkLocal } from './link-local';
import { SocketPool } from './socket-pool';
import { StallDetector } from './stall-detector';

type Handle = NodeHttpHandler['handle'];

/** `relayed` marks a read whose body goes to a caller, who may take it as slowly as they like. */
export type TransportOptions = NonNullable<Parameters<Handle>[1]> & { relayed?: boolean };

/** More than the download slots can hold open, so that the small reads of ZIPs always find a socket. */
const relaySockets = fileSlotLimits.total + zipSlotLimits.total + 96;

/** One connection's sockets, so that a dead one cannot hold up the others. All its requests go through here. */
export class Transport extends NodeHttpHandler {
  readonly stallDetector = new StallDetector();
  readonly #main: SocketPool;
  /** Relayed bodies have their own sockets, so that slow downloads cannot hold up any other request. */
  readonly #relay: SocketPool;

  constructor(caCertificate?: string) {
    super();
    const trust = caCertificate
      ? { secureContext: createSecureContext({ ca: [...rootCertificates, caCertificate] }) }
      : {};
    this.#main = new SocketPool(256, trust);
    this.#relay = new SocketPool(relaySockets, trust);
  }

  override async handle(request: Parameters<Handle>[0], options?: TransportOptions): ReturnType<Handle> {
    // A socket looks up only names.
    refuseLinkLocal(request.hostname);
    const reply = (options?.relayed ? this.#relay : this.#main).handle(request, options);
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
    this.#main.destroy();
    this.#relay.destroy();
  }

  /** Closes idle sockets, and each busy one when its request ends. Work in progress can still open more. */
  retire(): void {
    this.#main.retire();
    this.#relay.retire();
  }
}
