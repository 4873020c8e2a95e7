import { S3 } from '@aws-sdk/client-s3';
import { type Env, storeKeys, type Strata } from './strata';

export interface BackEnd {
  name: 'local' | 'ceph' | 'seaweedfs';
  /** Its id in the console. */
  connection: string;
  available: boolean;
  /** The settings that make a console use it. */
  env: Env;
  access(strata: Strata): { endpoint: string; accessKeyId: string; secretAccessKey: string };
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
  env: {},
  access: (strata) => ({ endpoint: strata.storeEndpoint, ...storeKeys }),
};

/** `npm test` sets the endpoint where the server is installed. */
function realServer(name: BackEnd['name'], endpoint = ''): BackEnd {
  return {
    name,
    connection: 'default',
    available: endpoint !== '',
    env: {
      STRATA_S3_ENDPOINT: endpoint,
      STRATA_S3_ACCESS_KEY: testKeys.accessKeyId,
      STRATA_S3_SECRET_KEY: testKeys.secretAccessKey,
      STRATA_S3_PROVIDER: name,
    },
    access: () => ({ endpoint, ...testKeys }),
  };
}

// The annotations let scripts/needed-servers.mjs see which test files do not use these servers.
export const ceph = /* @__PURE__ */ realServer('ceph', process.env.STRATA_TEST_CEPH);
export const seaweedfs = /* @__PURE__ */ realServer('seaweedfs', process.env.STRATA_TEST_SEAWEEDFS);

export const backEnds = [local, ceph];

/** A client that goes to storage itself, past the console. */
export function sdkFor({ endpoint, ...credentials }: ReturnType<BackEnd['access']>) {
  if (new URL(endpoint).hostname !== '127.0.0.1')
    throw new Error(`Tests talk only to loopback, not to ${endpoint}`);
  return new S3({
    endpoint,
    credentials,
    region: 'us-east-1',
    forcePathStyle: true,
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
  });
}
