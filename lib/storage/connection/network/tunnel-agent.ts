import type { AgentOptions, ClientRequest } from 'node:http';
import type { Socket } from 'node:net';
import { checkServerIdentity, type PeerCertificate, type SecureContext } from 'node:tls';
import { HttpsProxyAgent } from 'https-proxy-agent';
import { proxyRefused, proxyUnreachable } from './proxy-problem';

type ConnectOptions = Parameters<HttpsProxyAgent<string>['connect']>[1];

/** Less than the transport's own limit, so that the error names the proxy. */
const answerMs = 9000;

/** Opens TLS connections through a proxy's CONNECT tunnel. */
export class TunnelAgent extends HttpsProxyAgent<string> {
  constructor(
    proxy: URL,
    pool: AgentOptions,
    private readonly trust: { secureContext?: SecureContext },
  ) {
    super(proxy, { ...pool, ...trust });
  }

  /** The library would guess this from a stack trace, and then fail to match an idle socket to the next request. */
  override isSecureEndpoint(): boolean {
    return true;
  }

  override async connect(request: ClientRequest, options: ConnectOptions): Promise<Socket> {
    const { host = '', port } = options;
    let status = 0;
    request.once('proxyConnect', ({ statusCode }: { statusCode: number }) => (status = statusCode));
    const waiting = new AbortController();
    const timer = setTimeout(() => waiting.abort(), answerMs);
    // The library reads these options before its first wait, so each connection gets its own signal.
    this.connectOpts.signal = waiting.signal;
    const tls = {
      ...this.trust,
      // For an IP address, the library would compare the certificate with the proxy's name.
      checkServerIdentity: (_: string, certificate: PeerCertificate) =>
        checkServerIdentity(host, certificate),
    };
    const socket = await super
      .connect(request, { ...options, ...tls })
      .catch((error: Error) => {
        throw proxyUnreachable(this.proxy, error);
      })
      .finally(() => clearTimeout(timer));
    if (status === 200) return socket;
    // The library would replay the proxy's refusal as if the server had sent it.
    socket.destroy();
    throw proxyRefused(this.proxy, `${host}:${port}`, status);
  }
}
