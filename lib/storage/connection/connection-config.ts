import { X509Certificate } from 'node:crypto';
import { isIP } from 'node:net';
import { directoryBucketsUnsupported } from '@/lib/model/bucket-name';
import { invalidFields, Problem, refuseIf } from '@/lib/model/problem';
import type { Addressing, ConnectionChange } from '@/lib/model/schemas/connection';
import { type Provider, type ProviderId, providers } from './presets/providers';

export interface ConnectionConfig {
  id: string;
  provider: ProviderId;
  endpoint: string;
  region: string;
  publicEndpoint?: string;
  /** Overrides the provider's addressing style. */
  addressing?: Addressing;
  requesterPays?: boolean;
  buckets?: string[];
  caCertificate?: string;
  readOnly?: boolean;
  /** The server's own credentials are used only where this says so. */
  credentials?: 'keys' | 'ambient';
  accessKeyId?: string;
  secretAccessKey?: string;
  sessionToken?: string;
  keysExpireAt?: string;
  role?: { arn: string; externalId?: string; stsEndpoint?: string };
}

export type ConfigChange = ConnectionChange & { provider?: ProviderId };
export type NewConfig = ConfigChange & { id: string; endpoint: string };

export function stsEndpointOf({ role, provider, region, endpoint }: ConnectionConfig): string {
  const preset: Provider = providers[provider];
  return role?.stsEndpoint ?? preset.stsEndpoint?.replace('{region}', region) ?? endpoint;
}

/** Where requests that are signed with its credentials go. */
function signedFor(config: ConnectionConfig): string[] {
  return config.role ? [config.endpoint, stsEndpointOf(config)] : [config.endpoint];
}

export function endpointsOf(config: ConnectionConfig): string[] {
  return [...signedFor(config), ...(config.publicEndpoint ? [config.publicEndpoint] : [])];
}

/** The SDK would silently fall back to path style, although the admin asked for the opposite. */
export function whyAddressingFails(endpoint: string, addressing?: Addressing): string | undefined {
  const host = new URL(endpoint).hostname.replace(/^\[|\]$/g, '');
  return addressing === 'virtual' && isIP(host)
    ? `Virtual-hosted addressing needs a host name in the endpoint, but ${host} is an IP address.`
    : undefined;
}

function whyBadCertificates(pem: string): string | undefined {
  if (pem.includes('PRIVATE KEY')) return 'This text contains a private key. Paste only the certificate.';
  const blocks = pem.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? [pem];
  try {
    for (const block of blocks) new X509Certificate(block);
    return undefined;
  } catch {
    return 'Paste a certificate in PEM format, from its BEGIN line to its END line.';
  }
}

type Keys = Pick<ConnectionConfig, 'accessKeyId' | 'secretAccessKey' | 'sessionToken' | 'keysExpireAt'>;

function keysOf({ accessKeyId, secretAccessKey, sessionToken, keysExpireAt }: Keys): Keys {
  return { accessKeyId, secretAccessKey, sessionToken, keysExpireAt };
}

/** Keys are replaced as a set, and stored ones never go to a host that they were not typed for. */
function keysAfter(before: ConnectionConfig, after: ConnectionConfig, change: ConfigChange): Keys {
  const typed = Object.values(keysOf(change)).some((value) => value !== undefined);
  if (after.credentials === 'ambient') {
    if (typed)
      throw new Problem('invalid', 'A connection that uses the server’s own credentials takes no keys.');
    return keysOf({});
  }
  if (typed || !before.secretAccessKey) {
    const missing = (['accessKeyId', 'secretAccessKey'] as const).find((name) => !change[name]);
    if (missing)
      throw invalidFields([
        { path: missing, message: 'It is missing. Enter both the access key and the secret key.' },
      ]);
    return keysOf(change);
  }
  const moved = signedFor(after).find((endpoint) => !signedFor(before).includes(endpoint));
  refuseIf(
    'invalid',
    moved && `The stored keys are not sent to a new address. Type them again to use them at ${moved}.`,
  );
  return keysOf(before);
}

export function changedConfig(before: ConnectionConfig, change: ConfigChange): ConnectionConfig {
  const given = Object.entries(change).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, value ?? undefined]],
  );
  const after = { ...before, ...(Object.fromEntries(given) as Partial<ConnectionConfig>) };
  const message = typeof change.caCertificate === 'string' && whyBadCertificates(change.caCertificate);
  if (message) throw invalidFields([{ path: 'caCertificate', message }]);
  if (/(^|\.)s3express-[^.]+\..*amazonaws\.com/.test(new URL(after.endpoint).hostname))
    throw invalidFields([{ path: 'endpoint', message: directoryBucketsUnsupported }]);
  const unaddressable = whyAddressingFails(after.endpoint, after.addressing);
  if (unaddressable) throw invalidFields([{ path: 'addressing', message: unaddressable }]);
  return { ...after, ...keysAfter(before, after, change) };
}

export function newConfig(wanted: NewConfig): ConnectionConfig {
  const { id, endpoint, provider = 'other' } = wanted;
  return changedConfig({ id, endpoint, provider, region: providers[provider].region }, wanted);
}
