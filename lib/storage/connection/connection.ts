import { HeadBucketCommand, type S3Client } from '@aws-sdk/client-s3';
import type { Database } from '@/lib/db/database';
import type { Leases } from '@/lib/db/leases';
import { directoryBucketsUnsupported, isDirectoryBucket } from '@/lib/model/bucket-name';
import { parseNamedPlace } from '@/lib/model/connections/connection-rules';
import { isProblem, Problem } from '@/lib/model/problem';
import { withoutOverlap } from '@/lib/model/selection';
import type { AdaptiveConcurrency } from './adaptive-concurrency';
import type { ConnectionConfig } from './connection-config';
import { credentialsFor, type CredentialSource } from './credentials';
import { DownloadSlots, fileSlotLimits, zipSlotLimits } from './download-slots';
import { probedTraits } from './probe-results';
import { type Provider, providers, type Traits } from './presets/providers';
import { originsBehind, regionalEndpoint } from './presets/regional-endpoint';
import { createS3Client } from './s3-client';
import { Transport } from './network/transport';
import { refuseUnkeptKeys } from './unkept-keys';
import { VersionIdGuard } from './version-id-guard';

export type { ConnectionConfig };

interface Clients {
  client: S3Client;
  /** Never retries. A lost reply is not a failure, so a commit is repeated only after a look at what happened. */
  committer: S3Client;
  /** Signs for the address that browsers use. */
  signer: S3Client;
}

/** The handle that every function which works on a bucket receives. */
export interface Bucket extends Clients {
  name: string;
  connection: Connection;
  traits: Traits;
  /** The SSE-C key of one request, in base64. */
  customerKey?: string;
  /** One request's own code for MFA delete: the device's serial number, a space, and its digits. */
  mfa?: string;
  /** How many requests the job that is working on it may have in flight. */
  concurrency?: AdaptiveConcurrency;
  /** Runs under the key's lease just before each commit. It refuses the commit by throwing a `Problem`. */
  beforeCommit?(key: string): Promise<void>;
}

const mostRegionsKept = 10_000;

/** One state of a connection's settings. An edit makes a new one, and work in progress carries on with the old. */
export class Connection {
  readonly id: string;
  /** The preset, with the connection's own addressing style if it has one. */
  readonly provider: Provider;
  readonly endpoint: string;
  /** The endpoint as browsers reach it. */
  readonly publicEndpoint: string;
  readonly region: string;
  /** The places that the keys may use, if they may not list buckets. An empty prefix is the whole bucket. */
  readonly named: { bucket: string; prefix: string }[];
  /** The connection's settings without its keys. */
  readonly settings: Omit<ConnectionConfig, 'accessKeyId' | 'secretAccessKey' | 'sessionToken'> & {
    temporary: boolean;
  };
  readonly transport: Transport;
  readonly fileSlots = new DownloadSlots(fileSlotLimits);
  readonly zipSlots = new DownloadSlots(zipSlotLimits);
  readonly credentials: CredentialSource;
  readonly #clientsByRegion = new Map<string, Clients>();
  readonly #regions = new Map<string, string>();

  constructor(
    config: ConnectionConfig,
    readonly db: Database,
    readonly leases: Leases,
  ) {
    const { accessKeyId, secretAccessKey, sessionToken, ...settings } = config;
    this.settings = { ...settings, temporary: sessionToken !== undefined };
    this.id = config.id;
    const preset: Provider = providers[config.provider];
    this.provider = { ...preset, addressing: config.addressing ?? preset.addressing };
    this.endpoint = config.endpoint;
    this.publicEndpoint = config.publicEndpoint ?? config.endpoint;
    this.region = config.region;
    this.named = (config.buckets ?? []).map(parseNamedPlace);
    this.transport = new Transport(config.caCertificate);
    this.credentials = credentialsFor(config, this.transport);
  }

  /** The client for requests that concern no particular bucket. */
  get clients(): Clients {
    return this.clientsIn(this.region);
  }

  /** Where a page's direct requests may go, as sources for its Content-Security-Policy. */
  get browserOrigins(): string[] {
    return originsBehind(this.provider, this.publicEndpoint);
  }

  async bucket(name: string): Promise<Bucket> {
    if (isDirectoryBucket(name)) throw new Problem('unsupported', directoryBucketsUnsupported);
    const clients = this.clientsIn(await this.regionOf(name));
    const bucket = { name, connection: this, traits: this.provider, ...clients };
    return { ...bucket, traits: await probedTraits(bucket) };
  }

  /** Asked before the first request, since neither a stream nor a presigned URL could follow a redirect. */
  private async regionOf(name: string): Promise<string> {
    if (!this.#regions.has(name)) {
      const here = await this.clients.committer
        .send(new HeadBucketCommand({ Bucket: name }), { abortSignal: AbortSignal.timeout(5000) })
        .then(
          () => true,
          // Any other failure is for the caller's own request to meet and report.
          (error: unknown) => isProblem(error, 'storage-denied'),
        );
      if (here) this.learn(name, this.region);
    }
    return this.#regions.get(name) ?? this.region;
  }

  private learn(bucket: string, region: string): void {
    if (this.#regions.size >= mostRegionsKept) this.#regions.clear();
    this.#regions.set(bucket, region);
  }

  private clientsIn(region: string): Clients {
    const known = this.#clientsByRegion.get(region);
    if (known) return known;
    const make = (endpoint: string, maxAttempts: number): S3Client =>
      createS3Client({
        endpoint: region === this.region ? endpoint : regionalEndpoint(this.provider, endpoint, region),
        region,
        maxAttempts,
        provider: this.provider,
        requesterPays: this.settings.requesterPays,
        credentials: this.credentials,
        requestHandler: this.transport,
        onRedirect: (bucket, actual) => this.learn(bucket, actual),
      });
    const clients = {
      client: make(this.endpoint, 4),
      committer: make(this.endpoint, 1),
      signer: make(this.publicEndpoint, 1),
    };
    const versionIds = new VersionIdGuard(this.provider);
    for (const client of Object.values(clients)) {
      refuseUnkeptKeys(client, this.provider);
      versionIds.watch(client, clients.client);
    }
    this.#clientsByRegion.set(region, clients);
    return clients;
  }
}

/** The prefixes under this one that the connection's keys may list, in order. */
export function reachablePrefixes({ name, connection }: Bucket, prefix = ''): string[] {
  const named = connection.named.flatMap((place) => (place.bucket === name ? [place.prefix] : []));
  if (named.length === 0 || named.some((start) => prefix.startsWith(start))) return [prefix];
  return withoutOverlap({ keys: [], folders: named.filter((start) => start.startsWith(prefix)) }).folders;
}
