import { setTimeout as pause } from 'node:timers/promises';
import { S3Client, type S3ClientConfig } from '@aws-sdk/client-s3';
import type { HttpRequest, HttpResponse } from '@smithy/core/protocols';
import { addressGenerations } from './address-generations';
import { noteReplyDate } from './clock-readings';
import { sendExactHeaders } from './exact-headers';
import { md5Of } from './md5';
import type { Provider } from './presets/providers';
import { regionNamedBy, storageProblem } from './storage-problem';
import type { Transport } from './network/transport';

interface ClientOptions extends Pick<S3ClientConfig, 'credentials' | 'maxAttempts'> {
  requestHandler: Transport;
  endpoint: string;
  region: string;
  provider: Provider;
  requesterPays?: boolean;
  /** Told when storage says that a bucket lies in another region. */
  onRedirect(bucket: string, region: string): void;
}

/** Where S3 demands a checksum the SDK sends CRC32, which many servers do not know. All of them take MD5. */
function md5ForCrc32({ headers, body }: HttpRequest): void {
  if (!headers['x-amz-checksum-crc32']) return;
  delete headers['x-amz-checksum-crc32'];
  delete headers['x-amz-sdk-checksum-algorithm'];
  headers['content-md5'] = md5Of(body as string | Uint8Array);
}

/** A client that takes nothing from the environment, and whose every failure is a `Problem`. */
export function createS3Client({ provider, requesterPays, onRedirect, ...options }: ClientOptions): S3Client {
  const client = new S3Client({
    ...options,
    forcePathStyle: provider.addressing === 'path',
    useFipsEndpoint: false,
    useDualstackEndpoint: false,
    defaultsMode: 'legacy',
    // The default checksums break streams on Ceph, and put an empty body's checksum into presigned URLs.
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
    expectContinueHeader: false,
    // Correcting a wrong clock silently would leave link expiry and retention dates wrong.
    disableClockSkewCorrection: true,
  });
  const host = new URL(options.endpoint).host;
  client.middlewareStack.add(
    (next, { commandName }) =>
      (call) =>
        next(call).catch((error: unknown) => {
          const [region, bucket] = [
            regionNamedBy(error, commandName),
            (call.input as { Bucket?: string }).Bucket,
          ];
          if (region && bucket && region !== options.region) onRedirect(bucket, region);
          throw storageProblem(error, host, commandName);
        }),
    { step: 'initialize', priority: 'high', name: 'problems' },
  );
  client.middlewareStack.add(
    (next, { commandName = '' }) =>
      (call) => {
        const request = call.request as HttpRequest;
        // The SDK adds no checksum of its own to an object's bytes, so one that they carry was asked for.
        if (!['PutObjectCommand', 'UploadPartCommand'].includes(commandName)) md5ForCrc32(request);
        // Google refuses this parameter, and a connection to it may have been given the general preset.
        if (request.query['x-id'] === 'ListBuckets') delete request.query['x-id'];
        const isSent = ([name]: [string, unknown]): boolean => !provider.omits.includes(name);
        request.query = Object.fromEntries(Object.entries(request.query).filter(isSent));
        request.headers = Object.fromEntries(Object.entries(request.headers).filter(isSent));
        // A presigned URL carries this header in its query, so whoever uses the URL need not send it.
        if (requesterPays) request.headers['x-amz-request-payer'] = 'requester';
        return next(call);
      },
    // After the SDK's checksum, and before the signature.
    { step: 'build', priority: 'low', name: 'signedHeaders' },
  );
  client.middlewareStack.add(
    (next) => (call) => {
      Object.assign((call.request as HttpRequest).headers, provider.headers);
      return next(call);
    },
    // After signing, so that a presigned URL does not come to depend on them.
    { step: 'deserialize', name: 'providerHeaders' },
  );
  client.middlewareStack.add(
    (next) => async (call) => {
      const sentAt = performance.now();
      const result = await next(call);
      const { statusCode, headers } = result.response as HttpResponse;
      noteReplyDate(options.requestHandler, sentAt, headers.date);
      // R2 allows one write a second to a key, so an attempt that follows sooner would only be refused again.
      if (statusCode === 429) await pause(1000);
      return result;
    },
    // Innermost, so that it sees each attempt, and refusals before they are thrown.
    { step: 'deserialize', priority: 'low', name: 'replyDate' },
  );
  sendExactHeaders(client);
  if (provider.keepsGenerations) addressGenerations(client);
  return client;
}
