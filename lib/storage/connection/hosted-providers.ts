import { cautious, likeAws, type Provider } from './provider';

const puts = ['put-create', 'put-replace'] as const;
const putsAndDeletes = [...puts, 'delete-replace'] as const;
const oneRegion = { region: 'auto', locatesByRegion: false };

/** The presets for storage services. Their values come from each service's documentation. */
export const hostedProviders = {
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
  wasabi: { ...cautious, label: 'Wasabi', endpoint: 'https://s3.{region}.wasabisys.com' },
  yandex: {
    ...cautious,
    label: 'Yandex Object Storage',
    endpoint: 'https://storage.yandexcloud.net',
    region: 'ru-central1',
    enforces: puts,
    forbiddenInKeys: ':*?"<>|!',
  },
} satisfies Record<string, Provider>;
