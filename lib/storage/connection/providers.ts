import { type ConditionalWrite, conditionalWrites } from '@/lib/model/schemas/probe';

/** What a server is known to do. Where it is not known, a row holds the value that is safe either way. */
export interface Traits {
  /** The conditions that it honours. No other is sent: some servers refuse even a correct one. */
  enforces: readonly ConditionalWrite[];
  /** Whether it refuses `x-amz-*` headers that a presigned URL did not sign. */
  refusesUnsignedHeaders: boolean;
  /** Whether a copy is free of its source's retention and hold. */
  copyIsUnlocked: boolean;
  /** Whether `EncodingType=url` covers a listing's markers as well as its keys. */
  encodesMarkers: boolean;
}

export interface Provider extends Traits {
  label: string;
  addressing: 'path' | 'virtual';
  /** Where it is hosted. With `{region}` in it, each bucket is reached at its own region's host. */
  endpoint?: string;
  /** Where roles are assumed, if not at the endpoint. */
  stsEndpoint?: string;
  region: string;
  /** Whether a new bucket's LocationConstraint is the region. */
  locatesByRegion: boolean;
  /** Sent with every request. */
  headers: Record<string, string>;
  /** The characters that no key may hold. */
  forbiddenInKeys: string;
  /** Whether a HEAD says so when an object has tags. */
  countsTags: boolean;
  /** Whether a listing of versions goes on correctly after a version that has been deleted meanwhile. Ceph skips the rest of that key. */
  resumesAfterDeletedVersion: boolean;
  /** Whether a listing leaves out the key that it is told to begin after. Ceph includes it. */
  listsAfterKeyMarker: boolean;
  /** Whether it copies parts from a key with `%`, `?` or `+`. Ceph decodes the source twice, and copies `a b` for `a%20b`. */
  copiesPartsOfAnyKey: boolean;
  /** Whether it enforces the condition on a copy's source. Ceph ignores it. */
  checksCopySource: boolean;
  /** The policy condition keys that the server accepts but does not evaluate as AWS does. */
  misreadsInPolicy: readonly string[];
  /** The features that the server is known to lack. Other features are detected by asking the server. */
  lacks: readonly ('versioning' | 'object lock')[];
  /** A note for the admin who connects this server. */
  note?: string;
}

const cautious: Omit<Provider, 'label'> = {
  addressing: 'path',
  region: 'us-east-1',
  locatesByRegion: true,
  headers: {},
  forbiddenInKeys: '',
  lacks: [],
  countsTags: false,
  resumesAfterDeletedVersion: false,
  listsAfterKeyMarker: false,
  copiesPartsOfAnyKey: false,
  checksCopySource: false,
  misreadsInPolicy: [],
  enforces: [],
  refusesUnsignedHeaders: false,
  copyIsUnlocked: false,
  encodesMarkers: true,
};

const likeAws = {
  ...cautious,
  enforces: conditionalWrites,
  refusesUnsignedHeaders: true,
  copyIsUnlocked: true,
  countsTags: true,
  listsAfterKeyMarker: true,
  copiesPartsOfAnyKey: true,
  checksCopySource: true,
};
const puts = ['put-create', 'put-replace'] as const;
const putsAndDeletes = [...puts, 'delete-replace'] as const;
const oneRegion = { region: 'auto', locatesByRegion: false };
const byRelease = 'What it enforces depends on its release. Probe a bucket to find out.';

/** Every difference between servers is a value in this table. */
export const providers = {
  aws: {
    ...likeAws,
    label: 'Amazon S3',
    resumesAfterDeletedVersion: true,
    addressing: 'virtual',
    endpoint: 'https://s3.{region}.amazonaws.com',
    stsEndpoint: 'https://sts.{region}.amazonaws.com',
  },
  b2: {
    ...cautious,
    label: 'Backblaze B2',
    endpoint: 'https://s3.{region}.backblazeb2.com',
    region: 'us-west-004',
  },
  // Its LocationConstraint names a zone group, whatever region a request is signed for.
  ceph: {
    ...cautious,
    label: 'Ceph',
    countsTags: true,
    misreadsInPolicy: ['aws:SecureTransport'],
    encodesMarkers: false,
    locatesByRegion: false,
    note: byRelease,
  },
  r2: {
    ...cautious,
    ...oneRegion,
    label: 'Cloudflare R2',
    addressing: 'virtual',
    endpoint: 'https://{account}.r2.cloudflarestorage.com',
    enforces: puts,
    lacks: ['versioning', 'object lock'],
    note: 'R2 keeps no versions, so nothing that is replaced or deleted can be brought back.',
  },
  garage: {
    ...cautious,
    label: 'Garage',
    region: 'garage',
    lacks: ['versioning', 'object lock'],
    note: 'Garage keeps no versions, so nothing that is replaced or deleted can be brought back.',
  },
  gcs: {
    ...cautious,
    ...oneRegion,
    label: 'Google Cloud Storage',
    endpoint: 'https://storage.googleapis.com',
    note: 'Use HMAC keys. They reach the XML API only, which has neither holds nor soft deletes.',
  },
  ibm: {
    ...cautious,
    label: 'IBM Cloud Object Storage',
    endpoint: 'https://s3.{region}.cloud-object-storage.appdomain.cloud',
    region: 'us-south',
    // Its LocationConstraint names a storage plan; without one, the endpoint decides.
    locatesByRegion: false,
    enforces: puts,
  },
  magalu: {
    ...cautious,
    label: 'Magalu Cloud',
    endpoint: 'https://{region}.magaluobjects.com',
    region: 'br-se1',
  },
  minio: { ...cautious, label: 'MinIO', enforces: puts, note: byRelease },
  nfyio: { ...cautious, label: 'NFYio' },
  nutanix: { ...cautious, label: 'Nutanix Objects' },
  rustfs: { ...cautious, label: 'RustFS', enforces: puts, note: byRelease },
  seaweedfs: { ...cautious, label: 'SeaweedFS', enforces: putsAndDeletes, note: byRelease },
  tigris: {
    ...cautious,
    ...oneRegion,
    label: 'Tigris',
    addressing: 'virtual',
    endpoint: 'https://t3.storage.dev',
    headers: { 'x-tigris-consistent': 'true' },
    enforces: putsAndDeletes,
    note: 'Global and dual-region buckets can lag between regions, conditions included.',
  },
  ultihash: { ...cautious, label: 'UltiHash', lacks: ['object lock'] },
  view: { ...cautious, label: 'View' },
  wasabi: { ...cautious, label: 'Wasabi', endpoint: 'https://s3.{region}.wasabisys.com' },
  yandex: {
    ...cautious,
    label: 'Yandex Object Storage',
    endpoint: 'https://storage.yandexcloud.net',
    region: 'ru-central1',
    enforces: puts,
    forbiddenInKeys: ':*?"<>|!',
  },
  local: { ...likeAws, label: 'Local store' },
  other: {
    ...cautious,
    label: 'Other S3 server',
    note: 'Nothing is assumed about it until a bucket is probed.',
  },
} satisfies Record<string, Provider>;

export type ProviderId = keyof typeof providers;
export const providerIds = Object.keys(providers) as [ProviderId, ...ProviderId[]];

export function whyKeyRefused({ label, forbiddenInKeys }: Provider, key: string): string | undefined {
  const stray = [...forbiddenInKeys].find((char) => key.includes(char));
  return (
    stray &&
    `${label} does not allow ${stray} in a key (nor any of ${[...forbiddenInKeys].join(' ')}). Choose another name.`
  );
}
