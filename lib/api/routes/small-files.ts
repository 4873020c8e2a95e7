import { z } from 'zod';
import { compareKeys } from '@/lib/model/keys';
import { maxBatchBytes, maxManifestBytes } from '@/lib/model/objects/batch-limits';
import { isProblem, Problem } from '@/lib/model/problem';
import { folderSchema, keySchema } from '@/lib/model/schemas/common';
import {
  type BatchResult,
  batchResultSchema,
  existingObjectSchema,
  manifestSchema,
} from '@/lib/model/schemas/upload';
import { storageClock } from '@/lib/storage/connection/storage-clock';
import { existingAmong } from '@/lib/storage/read/existing-objects';
import { type SmallFile, writeSmallFiles } from '@/lib/storage/transfer/small-files';
import { attributesFrom, checkOptions } from '@/lib/storage/transfer/upload-options';
import { requiringUndo } from '@/lib/storage/write/require-undo';
import { contentTypeFor } from '../frame/content-type';
import { withCustomerKey } from '../frame/customer-key';
import { problemBody } from '../frame/problem-reply';
import { parseJson, readBytes, validate } from '../frame/request-input';
import { bucketPath, route } from '../frame/route';
import { requireRetentionWithinLimit } from '../frame/safeguards';

/** A batch is one line of JSON, its manifest, and then the files' bytes in that order with nothing between them. */
async function readBatch(
  request: Request,
): Promise<{ manifest: z.output<typeof manifestSchema>; content: Buffer }> {
  const body = await readBytes(
    request,
    maxManifestBytes + maxBatchBytes,
    'A batch carries at most 16 MiB of files.',
  );
  const end = body.subarray(0, maxManifestBytes).indexOf('\n');
  if (end === -1)
    throw new Problem('invalid', 'A batch begins with its manifest: one line of JSON, of at most 1 MiB.');
  const manifest = validate(manifestSchema, parseJson(body.subarray(0, end)), 'manifest');
  const content = body.subarray(end + 1);
  const declared = manifest.files.reduce((sum, { size }) => sum + size, 0);
  if (declared !== content.length) {
    throw new Problem(
      'invalid',
      `The manifest declares ${declared} bytes, and ${content.length} follow it. Nothing was written.`,
    );
  }
  if (new Set(manifest.files.map(({ key }) => key)).size < manifest.files.length)
    throw new Problem('invalid', 'A key appears twice in the manifest.');
  return { manifest, content };
}

export const smallFileRoutes = [
  route(
    {
      method: 'post',
      path: `${bucketPath}/existing`,
      summary: 'Which of these keys, all inside `prefix`, exist now',
      needs: 'object:list',
      on: 'body.prefix',
      action: 'object.find-existing',
      records: 'refusals',
      body: z.object({ prefix: folderSchema, keys: z.array(keySchema).min(1).max(1000) }),
      manyKeys: true,
      reply: z.object({ entries: z.array(existingObjectSchema) }),
    },
    async ({ bucket, body, requireForKeys }) => {
      requireForKeys('object:list', body.keys);
      const states = await existingAmong(bucket, [...new Set(body.keys)]);
      const clock = await storageClock(bucket);
      return {
        entries: states.map(({ key, revision, etag, plainEtag, sha256, size, lastModified }) => ({
          key,
          revision,
          etag,
          plainEtag,
          sha256,
          size,
          lastModified: clock.fromStorage(lastModified.toISOString()),
        })),
      };
    },
  ),
  route(
    {
      method: 'post',
      path: `${bucketPath}/batch`,
      summary:
        'Upload up to 500 small files inside `prefix` at once, each under its own condition and with its own result',
      needs: 'object:write',
      on: 'query.prefix',
      action: 'upload.batch',
      canRequireUndo: true,
      records: 'refusals',
      query: z.object({ prefix: folderSchema }),
      body: 'bytes',
      reply: z.object({ results: z.array(batchResultSchema).describe('In the order of the manifest.') }),
    },
    async ({ services, caller, bucket: plain, request, requirePermission, requireForKeys, audit }) => {
      const { manifest, content } = await readBatch(request);
      const { options } = manifest;
      requireForKeys(
        'object:write',
        manifest.files.map(({ key }) => key),
      );
      if (options.retention || options.legalHold) requirePermission('object:protect');
      await requireRetentionWithinLimit({ services, caller }, options.retention?.until);
      const undoable = new Set(manifest.files.flatMap(({ key, requireUndo }) => (requireUndo ? [key] : [])));
      const bucket = requiringUndo(withCustomerKey(plain, request), (key) => undoable.has(key));
      await checkOptions(bucket, options);

      let offset = 0;
      const files = manifest.files.map((file): SmallFile => {
        const headers = { ...options.headers, ...file.headers };
        const attributes = attributesFrom(options, {
          ...headers,
          contentType: contentTypeFor(file.key, headers.contentType),
        });
        return { ...file, attributes, bytes: content.subarray(offset, (offset += file.size)) };
      });
      const results = await audit.recordEach(
        files.map(({ key }) => key),
        async () => {
          const outcomes = await writeSmallFiles(
            bucket,
            files.toSorted((a, b) => compareKeys(a.key, b.key)),
            manifest.resent ?? false,
          );
          return files.map((file): BatchResult => {
            const outcome = outcomes.get(file);
            if (!outcome) throw new Error('A file of the batch has no outcome.');
            return isProblem(outcome)
              ? { key: file.key, problem: problemBody(outcome) }
              : { key: file.key, versionId: outcome.versionId, warning: outcome.warning };
          });
        },
      );
      return { results };
    },
  ),
];
