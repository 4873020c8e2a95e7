import { S3Client, type S3ClientConfig } from '@aws-sdk/client-s3';
import { storageProblem } from './storage-problem';

export interface ClientOptions extends Pick<
  S3ClientConfig,
  'credentials' | 'requestHandler' | 'maxAttempts'
> {
  endpoint: string;
  region: string;
  addressing: 'path' | 'virtual';
}

/** A client that takes nothing from the environment, and whose every failure is a `Problem`. */
export function createS3Client({ addressing, ...options }: ClientOptions): S3Client {
  const client = new S3Client({
    ...options,
    forcePathStyle: addressing === 'path',
    useFipsEndpoint: false,
    useDualstackEndpoint: false,
    defaultsMode: 'legacy',
    // The default checksums break streams on Ceph, and put an empty body's checksum into presigned URLs.
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
    expectContinueHeader: false,
    // Papering over a wrong clock would leave link expiry and retention dates wrong without a word.
    disableClockSkewCorrection: true,
  });
  const host = new URL(options.endpoint).host;
  client.middlewareStack.add(
    (next) => (call) =>
      next(call).catch((error: unknown) => {
        throw storageProblem(error, host);
      }),
    { step: 'initialize', priority: 'high', name: 'problems' },
  );
  return client;
}
