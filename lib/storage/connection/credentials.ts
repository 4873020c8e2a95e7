import { AssumeRoleCommand, STSClient } from '@aws-sdk/client-sts';
import { defaultProvider } from '@aws-sdk/credential-provider-node';
import { exactUtc } from '@/lib/model/objects/lock';
import { isProblem, Problem } from '@/lib/model/problem';
import { type ConnectionConfig, stsEndpointOf } from './connection-config';
import { storageProblem } from './storage-problem';
import type { Transport } from './network/transport';

interface Credentials {
  accessKeyId: string;
  secretAccessKey: string;
  sessionToken?: string;
  expiration?: Date;
}

export type CredentialSource = () => Promise<Credentials>;

const renewAheadMs = 5 * 60_000;

/** Not `storage-denied`, which a reader of settings would take for storage's answer about that one setting. */
function noCredentials(detail: string): Problem {
  return new Problem('storage-failed', detail, { code: 'NoCredentials' });
}

function storedKeys({
  accessKeyId = '',
  secretAccessKey = '',
  sessionToken,
  keysExpireAt,
}: ConnectionConfig): CredentialSource {
  const expiration = keysExpireAt ? new Date(keysExpireAt) : undefined;
  return async () => {
    if (expiration && expiration <= new Date()) {
      throw noCredentials(
        `The connection’s temporary keys expired at ${exactUtc(expiration.toISOString())}. An admin must enter new ones.`,
      );
    }
    return { accessKeyId, secretAccessKey, sessionToken, expiration };
  };
}

function ambient(transport: Transport): CredentialSource {
  // Calls to STS take the transport, and so its proxy. The SDK asks a machine's or a container's own endpoint directly.
  const chain = defaultProvider({ clientConfig: { requestHandler: transport } });
  return () =>
    chain().catch(() => {
      throw noCredentials(
        'The server has no credentials of its own: none in its environment, its AWS profile or its machine’s role.',
      );
    });
}

function assumed(
  config: ConnectionConfig,
  role: NonNullable<ConnectionConfig['role']>,
  source: CredentialSource,
  transport: Transport,
): CredentialSource {
  const endpoint = stsEndpointOf(config);
  const sts = new STSClient({
    endpoint,
    region: config.region,
    credentials: source,
    requestHandler: transport,
    maxAttempts: 2,
    useFipsEndpoint: false,
    useDualstackEndpoint: false,
    defaultsMode: 'legacy',
    disableClockSkewCorrection: true,
  });
  const input = {
    RoleArn: role.arn,
    ExternalId: role.externalId,
    RoleSessionName: 'strata',
    DurationSeconds: 3600,
  };
  const host = new URL(endpoint).host;
  return async () => {
    const reply = await sts.send(new AssumeRoleCommand(input)).catch((error: Error) => {
      if (isProblem(error)) throw error;
      const problem = storageProblem(error, host);
      // Only the code of STS's answer is repeated, because its message can quote the session token.
      const cause =
        isProblem(problem) && !problem.storage?.status
          ? problem.message
          : `STS at ${host} answered ${error.name}.`;
      throw noCredentials(`The role ${role.arn} could not be assumed. ${cause}`);
    });
    const { AccessKeyId, SecretAccessKey, SessionToken, Expiration } = reply.Credentials ?? {};
    if (!AccessKeyId || !SecretAccessKey)
      throw noCredentials(`The server at ${host} answers, but not as STS does.`);
    return {
      accessKeyId: AccessKeyId,
      secretAccessKey: SecretAccessKey,
      sessionToken: SessionToken,
      expiration: Expiration,
    };
  };
}

/** One session for all of a connection's clients. If a renewal fails, the old one serves for as long as it lives. */
function renewing(source: CredentialSource): CredentialSource {
  let held: Credentials | undefined;
  let asking: Promise<Credentials> | undefined;
  const lifeMs = (): number => (held?.expiration?.getTime() ?? Infinity) - Date.now();
  return async () => {
    if (held && lifeMs() > renewAheadMs) return held;
    asking ??= source().finally(() => (asking = undefined));
    try {
      held = await asking;
    } catch (error) {
      if (!held || lifeMs() <= 0) throw error;
    }
    return held;
  };
}

export function credentialsFor(config: ConnectionConfig, transport: Transport): CredentialSource {
  const source = config.credentials === 'ambient' ? ambient(transport) : storedKeys(config);
  return config.role ? renewing(assumed(config, config.role, source, transport)) : source;
}
