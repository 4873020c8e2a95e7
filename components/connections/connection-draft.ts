import type { Input } from '@/lib/client/api';
import type { Addressing, ConnectionEntry, Preset } from '@/lib/model/schemas/connection';

type NewConnection = Input<'POST /connections'>['body'];
type Change = Input<'PATCH /connections/{connection}'>['body'];

/** A connection as its form holds it. */
export interface Draft {
  id: string;
  provider: string;
  endpoint: string;
  region: string;
  source: 'static' | 'temporary' | 'ambient';
  accessKeyId: string;
  secretAccessKey: string;
  sessionToken: string;
  keysExpireAt: string;
  assumesRole: boolean;
  roleArn: string;
  externalId: string;
  stsEndpoint: string;
  publicEndpoint: string;
  addressing: Addressing | 'preset';
  requesterPays: boolean;
  /** One on each line. */
  buckets: string;
  caCertificate: string;
  readOnly: boolean;
}

export function draftOf(saved?: ConnectionEntry): Draft {
  return {
    id: saved?.id ?? '',
    provider: saved?.provider ?? 'other',
    endpoint: saved?.endpoint ?? '',
    region: saved?.region ?? 'us-east-1',
    source: saved?.credentials === 'ambient' ? 'ambient' : saved?.temporary ? 'temporary' : 'static',
    accessKeyId: '',
    secretAccessKey: '',
    sessionToken: '',
    keysExpireAt: '',
    assumesRole: saved?.role !== undefined,
    roleArn: saved?.role?.arn ?? '',
    externalId: saved?.role?.externalId ?? '',
    stsEndpoint: saved?.role?.stsEndpoint ?? '',
    publicEndpoint: saved?.publicEndpoint ?? '',
    addressing: saved?.addressing ?? 'preset',
    requesterPays: saved?.requesterPays ?? false,
    buckets: saved?.buckets?.join('\n') ?? '',
    caCertificate: saved?.caCertificate ?? '',
    readOnly: saved?.readOnly ?? false,
  };
}

/** Region and endpoint follow the preset, until someone has typed their own. */
export function changedDraft(draft: Draft, change: Partial<Draft>, presets: Preset[]): Draft {
  const presetOf = ({ provider }: Draft): Preset | undefined => presets.find(({ id }) => id === provider);
  const suggested = (state: Draft): string =>
    presetOf(state)?.endpoint?.replace('{region}', state.region) ?? '';
  const next = { ...draft, ...change };
  if (change.provider && draft.region === presetOf(draft)?.region)
    next.region = presetOf(next)?.region ?? next.region;
  if (change.endpoint === undefined && draft.endpoint === suggested(draft)) next.endpoint = suggested(next);
  return next;
}

const given = (text: string): string | undefined => text.trim() || undefined;

export function newConnectionOf(draft: Draft): NewConnection {
  const buckets = draft.buckets.split('\n').filter((line) => line.trim() !== '');
  return {
    id: draft.id.trim(),
    provider: draft.provider as NewConnection['provider'],
    endpoint: draft.endpoint.trim(),
    region: given(draft.region),
    credentials: draft.source === 'ambient' ? 'ambient' : 'keys',
    ...(draft.source !== 'ambient' && {
      accessKeyId: given(draft.accessKeyId),
      secretAccessKey: given(draft.secretAccessKey),
    }),
    ...(draft.source === 'temporary' && {
      sessionToken: given(draft.sessionToken),
      keysExpireAt: given(draft.keysExpireAt),
    }),
    role: draft.assumesRole
      ? {
          arn: draft.roleArn.trim(),
          externalId: given(draft.externalId),
          stsEndpoint: given(draft.stsEndpoint),
        }
      : null,
    publicEndpoint: given(draft.publicEndpoint) ?? null,
    addressing: draft.addressing === 'preset' ? null : draft.addressing,
    requesterPays: draft.requesterPays,
    buckets: buckets.length > 0 ? buckets.map((line) => line.trim()) : null,
    caCertificate: given(draft.caCertificate) ?? null,
    readOnly: draft.readOnly,
  };
}

/** Only the changed fields, so that another admin's edit of a different field is kept. */
export function changeOf(draft: Draft, saved: ConnectionEntry): Change {
  const before: Record<string, unknown> = newConnectionOf(draftOf(saved));
  const after = Object.entries(newConnectionOf(draft));
  return Object.fromEntries(
    after.filter(([name, value]) => JSON.stringify(value) !== JSON.stringify(before[name])),
  );
}

export function keepsStoredKeys(draft: Draft, saved: ConnectionEntry | undefined): boolean {
  const before = saved && draftOf(saved);
  const typed = draft.accessKeyId || draft.secretAccessKey || draft.sessionToken || draft.keysExpireAt;
  return !typed && before?.source === draft.source && before.endpoint === draft.endpoint.trim();
}

const fieldsByPath: Record<string, keyof Draft | undefined> = {
  'role.arn': 'roleArn',
  'role.externalId': 'externalId',
  'role.stsEndpoint': 'stsEndpoint',
};

export const fieldOf = (path: string): string =>
  fieldsByPath[path] ?? path.replace(/^buckets\..*/, 'buckets');

/** The first few characters of a valid address are not an error. */
export const isUnfinishedAddress = (typed: string): boolean =>
  ['http://', 'https://'].some((scheme) => scheme.startsWith(typed.trim()));
