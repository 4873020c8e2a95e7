import { cautious, likeAws, type Provider } from './provider';

const puts = ['put-create', 'put-replace'] as const;
const putsAndDeletes = [...puts, 'delete-replace'] as const;
const oneRegion = { region: 'auto', locatesByRegion: false };
/** These services refuse path-style addresses, and the endpoint decides where a new bucket goes. */
const hostNamesOnly = {
  addressing: 'virtual',
  locatesByRegion: false,
  note: 'This service accepts only virtual-hosted addresses.',
} as const;

/** The presets for storage services. Their values come from each service's documentation. */
export const hostedProviders = {
  alibaba: {
    ...cautious,
    ...hostNamesOnly,
    label: 'Alibaba Cloud OSS',
    endpoint: 'https://s3.oss-{region}.aliyuncs.com',
    region: 'cn-hangzhou',
  },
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
  digitalocean: {
    ...cautious,
    label: 'DigitalOcean Spaces',
    addressing: 'virtual',
    endpoint: 'https://{region}.digitaloceanspaces.com',
    region: 'nyc3',
    locatesByRegion: false,
  },
  gcs: {
    ...cautious,
    ...oneRegion,
    label: 'Google Cloud Storage',
    endpoint: 'https://storage.googleapis.com',
    copiesAnySize: true,
    note: 'Use HMAC keys. They reach the XML API only, which has neither holds nor soft deletes.',
  },
  hetzner: {
    ...cautious,
    label: 'Hetzner Object Storage',
    addressing: 'virtual',
    endpoint: 'https://{region}.your-objectstorage.com',
    region: 'fsn1',
    locatesByRegion: false,
  },
  huawei: {
    ...cautious,
    ...hostNamesOnly,
    label: 'Huawei Cloud OBS',
    endpoint: 'https://obs.{region}.myhuaweicloud.com',
    region: 'ap-southeast-3',
    // Unlike the other two, it demands a location constraint that matches the endpoint.
    locatesByRegion: true,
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
  idrive: {
    ...cautious,
    label: 'IDrive e2',
    endpoint: 'https://s3.{region}.idrivee2.com',
    region: 'us-west-1',
    locatesByRegion: false,
    note: 'If your IDrive e2 dashboard shows a different endpoint for your account, use that one.',
  },
  linode: {
    ...cautious,
    label: 'Linode Object Storage',
    addressing: 'virtual',
    endpoint: 'https://{region}.linodeobjects.com',
    region: 'us-southeast-1',
    locatesByRegion: false,
    note: 'For the region, give the first part of the endpoint’s host name, such as us-southeast-1.',
  },
  magalu: {
    ...cautious,
    label: 'Magalu Cloud',
    endpoint: 'https://{region}.magaluobjects.com',
    region: 'br-se1',
  },
  oracle: {
    ...cautious,
    label: 'Oracle Cloud Object Storage',
    endpoint: 'https://{namespace}.compat.objectstorage.{region}.oraclecloud.com',
    region: 'us-ashburn-1',
    locatesByRegion: false,
    note: 'Use a customer secret key, and put your tenancy’s Object Storage namespace into the endpoint.',
  },
  ovhcloud: {
    ...cautious,
    label: 'OVHcloud Object Storage',
    addressing: 'virtual',
    endpoint: 'https://s3.{region}.io.cloud.ovh.net',
    region: 'gra',
  },
  scaleway: {
    ...cautious,
    label: 'Scaleway Object Storage',
    addressing: 'virtual',
    endpoint: 'https://s3.{region}.scw.cloud',
    region: 'fr-par',
    maxParts: 1000,
  },
  storj: {
    ...cautious,
    label: 'Storj',
    endpoint: 'https://gateway.storjshare.io',
    locatesByRegion: false,
    copiesAnySize: true,
    note: 'Use S3 credentials for the hosted gateway. An access grant does not work here.',
  },
  tencent: {
    ...cautious,
    ...hostNamesOnly,
    label: 'Tencent Cloud COS',
    endpoint: 'https://cos.{region}.myqcloud.com',
    region: 'ap-guangzhou',
    note: `${hostNamesOnly.note} A bucket’s name ends in your APPID, as in photos-1250000000.`,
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
