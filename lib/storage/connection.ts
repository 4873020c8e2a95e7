import { Agent as HttpAgent } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import type { S3Client } from '@aws-sdk/client-s3';
import { HttpRequest } from '@smithy/core/protocols';
import { NodeHttpHandler } from '@smithy/node-http-handler';
import type { Leases } from '@/lib/db/leases';
import { type Provider, type ProviderId, providers, type Traits } from './providers';
import { createS3Client } from './s3-client';

export interface ConnectionConfig {
  id: string;
  provider: ProviderId;
  endpoint: string;
  region: string;
  accessKeyId: string;
  secretAccessKey: string;
}

interface Clients {
  client: S3Client;
  /** Never retries. A lost reply is not a failure, so a commit is repeated only after a look at what happened. */
  committer: S3Client;
  /** Signs for the address that browsers use. */
  signer: S3Client;
}

/** What every function that works on a bucket is handed. */
export interface Bucket extends Clients {
  name: string;
  connection: Connection;
  traits: Traits;
}

export class Connection {
  readonly id: string;
  readonly providerId: ProviderId;
  readonly provider: Provider;
  readonly endpoint: string;
  readonly region: string;
  readonly clients: Clients;
  readonly #handler: NodeHttpHandler;

  constructor(
    config: ConnectionConfig,
    readonly leases: Leases,
  ) {
    const { id, provider, endpoint, region, accessKeyId, secretAccessKey } = config;
    this.id = id;
    this.providerId = provider;
    this.provider = providers[provider];
    this.endpoint = endpoint;
    this.region = region;
    // Each connection has its own sockets, so that a dead one cannot hold up the others.
    const pool = { keepAlive: true, maxSockets: 256 };
    this.#handler = new NodeHttpHandler({
      httpAgent: new HttpAgent(pool),
      httpsAgent: new HttpsAgent(pool),
      connectionTimeout: 10_000,
      socketTimeout: 120_000,
    });
    const options = {
      endpoint,
      region,
      addressing: this.provider.addressing,
      credentials: { accessKeyId, secretAccessKey },
      requestHandler: this.#handler,
    };
    const client = createS3Client({ ...options, maxAttempts: 4 });
    this.clients = { client, signer: client, committer: createS3Client({ ...options, maxAttempts: 1 }) };
  }

  /** Where a page's direct requests may go, as sources for its Content-Security-Policy. */
  get browserOrigins(): string[] {
    const { protocol, host, origin } = new URL(this.endpoint);
    return this.provider.addressing === 'virtual' ? [origin, `${protocol}//*.${host}`] : [origin];
  }

  bucket(name: string): Promise<Bucket> {
    return Promise.resolve({ name, connection: this, traits: this.provider, ...this.clients });
  }

  /** The headers of storage's answer to a browser's preflight, or undefined if it refuses. */
  async preflight(url: URL, headers: Record<string, string>): Promise<Record<string, string> | undefined> {
    const { protocol, hostname, port, pathname: path, host } = url;
    const request = new HttpRequest({
      method: 'OPTIONS',
      protocol,
      hostname,
      port: Number(port) || undefined,
      path,
      headers: { host, ...headers },
    });
    const { response } = await this.#handler.handle(request, { abortSignal: AbortSignal.timeout(5000) });
    (response.body as NodeJS.ReadableStream).resume();
    return response.statusCode < 300 ? response.headers : undefined;
  }

  close(): void {
    this.#handler.destroy();
  }
}
