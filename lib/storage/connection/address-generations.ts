import type { S3Client } from '@aws-sdk/client-s3';
import type { HttpRequest } from '@smithy/core/protocols';

/** Google addresses an older version as `?generation=`, so a version id that is a generation is sent in that form. */
export function addressGenerations(client: S3Client): void {
  client.middlewareStack.add(
    (next, context) => (call) => {
      const { VersionId = '', ...input } = call.input as { VersionId?: string };
      if (!/^\d+$/.test(VersionId)) return next(call);
      context.generation = VersionId;
      return next({ ...call, input });
    },
    // This runs before the guard that refuses every other version id on a server without S3's versioning.
    { step: 'initialize', priority: 'high', name: 'takeGeneration' },
  );
  client.middlewareStack.add(
    (next, context) => (call) => {
      if (typeof context.generation === 'string')
        (call.request as HttpRequest).query.generation = context.generation;
      return next(call);
    },
    { step: 'build', name: 'sendGeneration' },
  );
}
