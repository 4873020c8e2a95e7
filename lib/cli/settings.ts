import { join, resolve } from 'node:path';
import { z } from 'zod';
import type { OidcSettings } from '@/lib/auth/identity-provider';
import type { DatabaseLocation } from '@/lib/db/database';
import type { Network } from '@/lib/model/connections/networks';
import { addressingSchema } from '@/lib/model/schemas/connection';
import { emailSchema, passwordSchema } from '@/lib/model/schemas/team';
import { parseNetworks } from '@/lib/server/client-address';
import { subPathOf } from '@/lib/server/sub-path';
import type { ConnectionConfig } from '@/lib/storage/connection/connection';
import { whyAddressingFails } from '@/lib/storage/connection/connection-config';
import { providerIds } from '@/lib/storage/connection/presets/providers';

const logLevels = ['debug', 'info', 'warn', 'error'] as const;

export interface StoreKeys {
  accessKeyId: string;
  secretAccessKey: string;
}

export interface Settings {
  host: string;
  port: number;
  data: string;
  url?: string;
  database: DatabaseLocation;
  secret?: string;
  admin?: { email: string; password: string };
  adminToken?: string;
  store?: { port: number; keys?: StoreKeys; quota?: number };
  connection?: ConnectionConfig;
  trustedProxies?: Network[];
  passwordSignIn: boolean;
  oidc?: OidcSettings;
  logLevel: (typeof logLevels)[number];
  metricsToken?: string;
  keepJobsDays: number;
}

/** What `strata move-database` renames the SQLite file to. */
export const movedName = 'strata.db.moved';

export function sqliteIn(data: string): DatabaseLocation & { kind: 'sqlite' } {
  return { kind: 'sqlite', file: join(data, 'strata.db') };
}

const portSchema = z
  .string()
  .refine((text) => /^\d{1,5}$/.test(text) && Number(text) <= 65535, 'Give a port number from 0 to 65535.')
  .transform(Number);
const sizeSchema = z
  .string()
  .transform((text) => {
    const [, amount, prefix = '', binary] = /^(\d+(?:\.\d+)?) ?(?:([KMGT])(i)?B|B)?$/i.exec(text) ?? [];
    const power = ['', 'K', 'M', 'G', 'T'].indexOf(prefix.toUpperCase());
    return Math.floor(Number(amount) * (binary ? 1024 : 1000) ** power);
  })
  .refine((bytes) => bytes > 0, 'Give a size such as 500MB or 20GiB.');
const longSecretSchema = z.string().min(32, 'Give at least 32 characters.');
const switchSchema = z.enum(['on', 'off'], 'Give on or off.');
const wordSchema = z.string().regex(/^[!-~]+$/, 'Give printable ASCII without spaces.');
const addressSchema = z
  .url({ protocol: /^https?$/, error: 'Give an address that begins with http:// or https://.', abort: true })
  .transform((text) => new URL(text))
  .refine(
    (url) => !url.username && !url.password && !url.search && !url.hash,
    'Give no user, query or fragment.',
  )
  .transform((url) => url.href.replace(/\/+$/, ''));

const variablesSchema = z
  .object({
    STRATA_HOST: z.string().regex(/^[\w.:-]+$/, 'Give a host name or an IP address.'),
    STRATA_PORT: portSchema,
    STRATA_DATA: z.string().min(1, 'Give a folder.'),
    STRATA_URL: addressSchema.refine(
      (url) => /^(\/[a-z\d][\w-]*)*$/i.test(subPathOf(url)),
      'Begin each part of the sub-path with a letter or digit, and use only those, hyphens and underscores.',
    ),
    STRATA_DATABASE_URL: z
      .string()
      .regex(/^postgres(ql)?:\/\//, 'Give an address that begins with postgres://.'),
    STRATA_SECRET: longSecretSchema,
    STRATA_ADMIN_EMAIL: emailSchema,
    STRATA_ADMIN_PASSWORD: passwordSchema,
    STRATA_ADMIN_TOKEN: longSecretSchema.pipe(wordSchema),
    STRATA_STORE: switchSchema,
    STRATA_STORE_PORT: portSchema,
    STRATA_STORE_QUOTA: sizeSchema,
    STRATA_STORE_ACCESS_KEY: z
      .string()
      .regex(/^[\w.-]+$/, 'Give letters, digits, dots, hyphens or underscores.'),
    STRATA_STORE_SECRET_KEY: wordSchema,
    STRATA_S3_ENDPOINT: addressSchema,
    STRATA_S3_REGION: z.string().regex(/^[\w-]+$/, 'Give a region such as us-east-1.'),
    STRATA_S3_ACCESS_KEY: wordSchema,
    STRATA_S3_SECRET_KEY: z.string(),
    STRATA_S3_PROVIDER: z.enum(providerIds, `Give one of: ${providerIds.join(', ')}.`),
    STRATA_S3_ADDRESSING: addressingSchema,
    STRATA_S3_REQUESTER_PAYS: z.enum(['on', 'off'], 'Give on or off.'),
    STRATA_TRUSTED_PROXIES: z
      .string()
      .transform(parseNetworks)
      .refine(Boolean, 'Give IP addresses or CIDR ranges, with commas between them.'),
    STRATA_LOG_LEVEL: z.enum(logLevels, `Give one of: ${logLevels.join(', ')}.`),
    STRATA_METRICS_TOKEN: longSecretSchema.pipe(wordSchema),
    STRATA_KEEP_JOBS_DAYS: z
      .string()
      .regex(/^[1-9]\d{0,4}$/, 'Give a number of days from 1 to 99999.')
      .transform(Number),
    STRATA_PASSWORD_SIGN_IN: switchSchema,
    STRATA_OIDC_ISSUER: addressSchema,
    STRATA_OIDC_CLIENT_ID: z.string(),
    STRATA_OIDC_CLIENT_SECRET: z.string(),
    STRATA_OIDC_LABEL: z.string(),
    STRATA_OIDC_SCOPES: z.string().transform((text) => text.split(/[\s,]+/).filter(Boolean)),
    STRATA_OIDC_GROUPS_CLAIM: z.string(),
    STRATA_OIDC_ADMIN_GROUP: z.string(),
    STRATA_OIDC_ACCEPT_UNVERIFIED_EMAIL: switchSchema,
    STRATA_OIDC_EMAIL_FALLBACK_CLAIM: z
      .string()
      .regex(/^[^\s,]+$/, 'Give the name of one claim, such as preferred_username.'),
  })
  .partial();

type Variables = z.output<typeof variablesSchema>;
type Name = keyof Variables;

/** A misspelt variable would otherwise be ignored silently. */
export function unknownSettings(env: NodeJS.Dict<string>): string[] {
  return Object.keys(env).filter(
    (name) => /^STRATA_(?!TEST_|BENCH_)/.test(name) && !(name in variablesSchema.shape),
  );
}

/** Returns the values of a group of variables if all are set, and undefined if none is set. */
function group<N extends Name>(
  variables: Variables,
  needed: N[],
  optional: Name[] = [],
): Required<Pick<Variables, N>> | undefined {
  const given = [...needed, ...optional].find((name) => variables[name] !== undefined);
  if (!given) return undefined;
  const missing = needed.find((name) => variables[name] === undefined);
  if (missing) throw new Error(`${missing} is not set, and ${given} needs it.`);
  return variables as Required<Pick<Variables, N>>;
}

function readVariables(
  flags: Partial<Record<Name, [flag: string, value: string | undefined]>>,
  env: NodeJS.Dict<string>,
): Variables {
  // An empty variable counts as unset, which is how container files leave one out.
  const texts = Object.fromEntries(Object.entries(env).filter(([, value]) => value));
  for (const [name, [, value]] of Object.entries(flags)) texts[name] = value ?? texts[name];
  const result = variablesSchema.safeParse(texts);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const name = issue?.path[0] as Name;
  const [flag, value] = flags[name] ?? [];
  throw new Error(`${value === undefined ? name : flag} is not valid. ${issue?.message}`);
}

function signInSettings(variables: Variables): Pick<Settings, 'passwordSignIn' | 'oidc'> {
  const client = group(
    variables,
    ['STRATA_OIDC_ISSUER', 'STRATA_OIDC_CLIENT_ID'],
    ['STRATA_OIDC_CLIENT_SECRET', 'STRATA_OIDC_ADMIN_GROUP'],
  );
  const passwordSignIn = variables.STRATA_PASSWORD_SIGN_IN !== 'off';
  if (!passwordSignIn && !client)
    throw new Error(
      'STRATA_PASSWORD_SIGN_IN is off and STRATA_OIDC_ISSUER is not set, so nobody could sign in.',
    );
  return {
    passwordSignIn,
    oidc: client && {
      issuer: client.STRATA_OIDC_ISSUER,
      clientId: client.STRATA_OIDC_CLIENT_ID,
      clientSecret: variables.STRATA_OIDC_CLIENT_SECRET,
      label: variables.STRATA_OIDC_LABEL ?? 'single sign-on',
      scopes: variables.STRATA_OIDC_SCOPES ?? ['openid', 'email', 'profile'],
      groupsClaim: variables.STRATA_OIDC_GROUPS_CLAIM ?? 'groups',
      adminValue: variables.STRATA_OIDC_ADMIN_GROUP,
      acceptUnverifiedEmail: variables.STRATA_OIDC_ACCEPT_UNVERIFIED_EMAIL === 'on',
      emailFallbackClaim: variables.STRATA_OIDC_EMAIL_FALLBACK_CLAIM,
    },
  };
}

export function readSettings(
  flags: { host?: string; port?: string; data?: string },
  env: NodeJS.Dict<string>,
  command: 'console' | 'store' = 'console',
): Settings {
  const variables = readVariables(
    {
      STRATA_HOST: ['--host', flags.host],
      STRATA_DATA: ['--data', flags.data],
      [command === 'store' ? 'STRATA_STORE_PORT' : 'STRATA_PORT']: ['--port', flags.port],
    },
    env,
  );
  const port = variables.STRATA_PORT ?? 8900;
  const data = resolve(variables.STRATA_DATA ?? 'strata-data');
  const databaseUrl = variables.STRATA_DATABASE_URL;
  const admin = group(variables, ['STRATA_ADMIN_EMAIL', 'STRATA_ADMIN_PASSWORD']);
  const keys = group(variables, ['STRATA_STORE_ACCESS_KEY', 'STRATA_STORE_SECRET_KEY']);
  const s3 = group(
    variables,
    ['STRATA_S3_ENDPOINT', 'STRATA_S3_ACCESS_KEY', 'STRATA_S3_SECRET_KEY'],
    ['STRATA_S3_REGION', 'STRATA_S3_PROVIDER', 'STRATA_S3_ADDRESSING', 'STRATA_S3_REQUESTER_PAYS'],
  );
  const unaddressable = s3 && whyAddressingFails(s3.STRATA_S3_ENDPOINT, variables.STRATA_S3_ADDRESSING);
  if (unaddressable) throw new Error(`STRATA_S3_ADDRESSING is not valid. ${unaddressable}`);

  const hasStore = command === 'store' || (variables.STRATA_STORE ?? (databaseUrl ? 'off' : 'on')) === 'on';
  const storePort = variables.STRATA_STORE_PORT ?? (port === 0 ? 0 : port + 1);
  if (hasStore && (storePort > 65535 || (command === 'console' && port !== 0 && storePort === port))) {
    throw new Error(
      `STRATA_STORE_PORT is not valid. The local store needs a port of its own, and ${storePort} cannot be it.`,
    );
  }
  return {
    host: variables.STRATA_HOST ?? '127.0.0.1',
    port,
    data,
    url: variables.STRATA_URL,
    database: databaseUrl ? { kind: 'postgres', url: databaseUrl } : sqliteIn(data),
    secret: variables.STRATA_SECRET,
    admin: admin && { email: admin.STRATA_ADMIN_EMAIL, password: admin.STRATA_ADMIN_PASSWORD },
    adminToken: variables.STRATA_ADMIN_TOKEN,
    trustedProxies: variables.STRATA_TRUSTED_PROXIES,
    logLevel: variables.STRATA_LOG_LEVEL ?? 'info',
    metricsToken: variables.STRATA_METRICS_TOKEN,
    keepJobsDays: variables.STRATA_KEEP_JOBS_DAYS ?? 90,
    ...signInSettings(variables),
    store: hasStore
      ? {
          port: storePort,
          quota: variables.STRATA_STORE_QUOTA,
          keys: keys && {
            accessKeyId: keys.STRATA_STORE_ACCESS_KEY,
            secretAccessKey: keys.STRATA_STORE_SECRET_KEY,
          },
        }
      : undefined,
    connection: s3 && {
      id: 'default',
      provider: variables.STRATA_S3_PROVIDER ?? 'other',
      endpoint: s3.STRATA_S3_ENDPOINT,
      region: variables.STRATA_S3_REGION ?? 'us-east-1',
      addressing: variables.STRATA_S3_ADDRESSING,
      requesterPays: variables.STRATA_S3_REQUESTER_PAYS === 'on' || undefined,
      accessKeyId: s3.STRATA_S3_ACCESS_KEY,
      secretAccessKey: s3.STRATA_S3_SECRET_KEY,
    },
  };
}
