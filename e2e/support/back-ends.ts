import { S3 } from '@aws-sdk/client-s3';
import type { Feature } from './features';
import { awsLayers } from './stand-ins/aws';
import { b2Layers } from './stand-ins/b2';
import { googleLayers } from './stand-ins/google';
import type { Layer } from './stand-ins/layers';
import { r2Layers } from './stand-ins/r2';
import { startStandIn, testAgent } from './stand-ins/start-stand-in';
import { tigrisLayers } from './stand-ins/tigris';
import { type Env, storeKeys, type Strata } from './strata';

interface Access {
  endpoint: string;
  region?: string;
  accessKeyId: string;
  secretAccessKey: string;
}

/** Where a server behaves differently in a way that is not a missing feature. Its preset holds the rest. */
interface Habits {
  /** The probe's checks that it passes, in a bucket without versioning and in one with it. */
  enforces?: [unversioned: string, versioned: string];
  /** It keeps times in whole seconds, so writes within one second have the same time. */
  wholeSeconds?: true;
  /** Without CORS rules, it lets every origin in. */
  allowsEveryOrigin?: true;
  /** Its answer to a preflight ignores the CORS rules of a bucket that was created through S3, so no page gets in. */
  ignoresCorsRules?: true;
  /** It refuses an Expires that is no date, or a Content-Disposition that is not ASCII. */
  refusesOdd?: 'expires' | 'contentDisposition';
  /** A write to a key ends the incomplete uploads of that key. */
  writesEndUploads?: true;
  /** Its admin keys, which the tests use, are not bound by a bucket's policy. */
  adminIgnoresPolicy?: true;
  /** It accepts a request from a clock that is an hour wrong. */
  toleratesWrongClock?: true;
  /** A multipart version takes its place in the history from the start of its upload. */
  placesUploadsByStart?: true;
  /** It answers 429 to a second write to a key within one second. */
  limitsWrites?: true;
  /** It stores and returns `x-amz-checksum-*`. */
  keepsChecksums?: true;
}

export interface BackEnd extends Habits {
  /** It is also the name of its preset. */
  name: string;
  /** Its id in the console. */
  connection: string;
  available: boolean;
  /** What this release of the server does not have. A test that needs one of these checks the refusal instead. */
  lacks: readonly Feature[];
  /** The settings that make a console use it. */
  env: Env;
  access(strata: Strata): Access;
  /** A stand-in is started for each suite, before its console. */
  start?(): ReturnType<typeof startStandIn>;
}

// The public keys of scripts/ceph-s3 and scripts/other-s3.
const testKeys = {
  accessKeyId: 'TESTMAINACCESSKEY000',
  secretAccessKey: 'test-main-secret-not-for-real-use-000000',
};

export const local: BackEnd = {
  name: 'local',
  connection: 'local',
  available: true,
  lacks: ['encryption', 'customer keys'],
  keepsChecksums: true,
  env: {},
  access: (strata) => ({ endpoint: strata.storeEndpoint, ...storeKeys }),
};

/** `npm test` sets the endpoint where the server is installed. */
function realServer(
  name: string,
  endpoint = '',
  { keys, ...facts }: Habits & { lacks: Feature[]; keys?: Partial<Access> },
): BackEnd {
  const access = { endpoint, ...testKeys, ...keys };
  return {
    name,
    connection: 'default',
    available: endpoint !== '',
    ...facts,
    env: connectionEnv(name, access),
    access: () => access,
  };
}

export function connectionEnv(provider: string, access: Access): Env {
  return {
    STRATA_S3_ENDPOINT: access.endpoint,
    STRATA_S3_REGION: access.region,
    STRATA_S3_ACCESS_KEY: access.accessKeyId,
    STRATA_S3_SECRET_KEY: access.secretAccessKey,
    STRATA_S3_PROVIDER: provider,
  };
}

const putsAndUploads = 'put-create put-replace complete-create complete-replace';
const allWrites = `${putsAndUploads} copy-create copy-replace delete-replace`;
// A template inside a call below would count as a side effect, and the call would always be kept.
const minioEnforces: Habits['enforces'] = [
  `${putsAndUploads} checksum`,
  `${putsAndUploads} checksum listing-order`,
];
const seaweedfsEnforces: Habits['enforces'] = [
  `${allWrites} checksum`,
  `${allWrites} checksum listing-order`,
];

// The annotations let scripts/needed-servers.mjs see which test files do not use these servers.
export const ceph = /* @__PURE__ */ realServer('ceph', process.env.STRATA_TEST_CEPH, {
  // Ceph has both, but they need a key server and further pools, which the test cluster does not have.
  lacks: ['encryption', 'storage classes'],
  enforces: ['put-create checksum', 'checksum listing-order'],
});

export const minio = /* @__PURE__ */ realServer('minio', process.env.STRATA_TEST_MINIO, {
  // It takes customer keys only over TLS.
  lacks: [
    'object ACLs',
    'storage classes',
    'customer keys',
    'CORS rules',
    'bucket ACL',
    'public access block',
  ],
  enforces: minioEnforces,
  allowsEveryOrigin: true,
  adminIgnoresPolicy: true,
  keepsChecksums: true,
});

export const seaweedfs = /* @__PURE__ */ realServer('seaweedfs', process.env.STRATA_TEST_SEAWEEDFS, {
  lacks: ['object ACLs', 'bucket ACL', 'public access block'],
  enforces: seaweedfsEnforces,
  wholeSeconds: true,
  refusesOdd: 'expires',
  allowsEveryOrigin: true,
  adminIgnoresPolicy: true,
});

export const garage = /* @__PURE__ */ realServer('garage', process.env.STRATA_TEST_GARAGE, {
  lacks: [
    'versioning',
    'object lock',
    'object tags',
    'object ACLs',
    'storage classes',
    'encryption',
    'bucket policy',
    'bucket tags',
    'bucket ACL',
    'public access block',
  ],
  enforces: ['unsigned-headers checksum', ''],
  writesEndUploads: true,
  ignoresCorsRules: true,
  refusesOdd: 'contentDisposition',
  toleratesWrongClock: true,
  keepsChecksums: true,
  keys: {
    region: 'garage',
    accessKeyId: 'GK000000000000000000000000',
    secretAccessKey: '0000000000000000000000000000000000000000000000000000000000000000',
  },
});

/** A hosted service as its documentation describes it: a local store behind a proxy. `env` is filled when it starts. */
export function standIn(
  name: string,
  layers: () => Layer[],
  { lacks = [], ...habits }: Habits & { lacks?: Feature[] } = {},
): BackEnd {
  const access = { endpoint: '', ...storeKeys };
  const backEnd: BackEnd = {
    name,
    connection: 'default',
    available: true,
    // No stand-in has customer keys, because the local store behind it has none.
    lacks: [...lacks, 'customer keys'],
    keepsChecksums: true,
    ...habits,
    env: {},
    access: () => ({ ...access }),
    async start() {
      const running = await startStandIn(layers(), (endpoint) => sdkFor({ endpoint, ...storeKeys }));
      access.endpoint = running.endpoint;
      backEnd.env = connectionEnv(name, access);
      return running;
    },
  };
  return backEnd;
}

const lackedByR2AndGoogle: Feature[] = [
  'versioning',
  'object lock',
  'object tags',
  'object ACLs',
  'encryption',
  'bucket policy',
  'bucket tags',
  'bucket ACL',
  'public access block',
];

export const aws = standIn('aws', awsLayers, { placesUploadsByStart: true });
export const r2 = standIn('r2', r2Layers, {
  lacks: lackedByR2AndGoogle,
  enforces: ['put-create put-replace unsigned-headers checksum', ''],
  limitsWrites: true,
});
export const gcs = standIn('gcs', googleLayers, {
  lacks: [...lackedByR2AndGoogle, 'storage classes', 'CORS rules', 'lifecycle'],
  enforces: ['unsigned-headers checksum', ''],
});
export const b2 = standIn('b2', b2Layers, {
  enforces: ['', 'unsigned-headers checksum listing-order'],
  lacks: [
    'unversioned buckets',
    'object tags',
    'object ACLs',
    'storage classes',
    'bucket policy',
    'bucket tags',
    'public access block',
  ],
});
export const tigris = standIn('tigris', tigrisLayers, {
  lacks: ['versioning', 'object lock', 'encryption', 'bucket policy', 'public access block'],
});

export const backEnds = [local, ceph, minio, seaweedfs, garage, aws, r2, gcs, b2, tigris];

/** A client that goes to storage itself, past the console. */
export function sdkFor({ endpoint, region = 'us-east-1', ...credentials }: Access) {
  if (new URL(endpoint).hostname !== '127.0.0.1')
    throw new Error(`Tests talk only to loopback, not to ${endpoint}`);
  return new S3({
    endpoint,
    credentials,
    region,
    forcePathStyle: true,
    customUserAgent: testAgent,
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
  });
}
