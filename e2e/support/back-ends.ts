import { S3 } from '@aws-sdk/client-s3';
import { type Env, storeKeys, type Strata } from './strata';

export interface BackEnd {
  name: 'local' | 'ceph';
  /** Its id in the console. */
  connection: string;
  available: boolean;
  /** The settings that make a console use it. */
  env: Env;
  access(strata: Strata): { endpoint: string; accessKeyId: string; secretAccessKey: string };
}

// `npm test` sets this where Ceph is installed. The keys are the public ones of scripts/ceph-s3.
const cephEndpoint = process.env.STRATA_TEST_CEPH ?? '';
const cephKeys = {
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

export const ceph: BackEnd = {
  name: 'ceph',
  connection: 'default',
  available: cephEndpoint !== '',
  env: {
    STRATA_S3_ENDPOINT: cephEndpoint,
    STRATA_S3_ACCESS_KEY: cephKeys.accessKeyId,
    STRATA_S3_SECRET_KEY: cephKeys.secretAccessKey,
    STRATA_S3_PROVIDER: 'ceph',
  },
  access: () => ({ endpoint: cephEndpoint, ...cephKeys }),
};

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
