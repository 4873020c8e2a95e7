import type { GetObjectCommand, S3Client } from '@aws-sdk/client-s3';
import type { HttpRequest } from '@smithy/core/protocols';
import type { Bucket } from './connection';

function fencedClient(client: S3Client, check: () => void): S3Client {
  // Every command has the same kind of middleware stack, so one command's type stands for all.
  const send = (command: GetObjectCommand, options?: { abortSignal?: AbortSignal }): Promise<unknown> => {
    command.middlewareStack.add(
      (next) => (call) => {
        if (!['GET', 'HEAD'].includes((call.request as HttpRequest).method)) check();
        return next(call);
      },
      // Innermost, so that it runs after signing and again for each of the SDK's retries.
      { step: 'deserialize', priority: 'low' },
    );
    return client.send(command, options);
  };
  return Object.assign(Object.create(client) as S3Client, { send });
}

/** The same bucket, with `check` called just before each request that could change it. It refuses by throwing a `Problem`. */
export function fencedBucket(bucket: Bucket, check: () => void): Bucket {
  return {
    ...bucket,
    client: fencedClient(bucket.client, check),
    committer: fencedClient(bucket.committer, check),
  };
}
