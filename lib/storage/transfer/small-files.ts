import pLimit from 'p-limit';
import { caught, isProblem, Problem } from '@/lib/model/problem';
import type { BatchFile } from '@/lib/model/schemas/upload';
import type { Bucket } from '../connection/connection';
import { md5Of } from '../connection/md5';
import { type Attributes, needsReadBack } from '../object/attributes';
import { findState } from '../read/object-state';
import { hasMd5 } from '../read/same-content';
import { guardedBatch } from '../write/guarded-batch';
import { abortMultipart, beginMultipart } from '../write/multipart';
import { putOf, writeObject } from '../write/write-object';

export interface SmallFile extends BatchFile {
  bytes: Buffer;
  attributes: Attributes;
}

export type Outcome = Problem | { versionId: string | null; warning?: string };

/** Few enough that an outside writer has only a moment between the listing and the last of the writes. */
const keysPerGuard = 64;
const guardsAtOnce = 2;

/** After a lost reply, the object in the way may be this very file. */
async function alreadyStored(bucket: Bucket, file: SmallFile): Promise<Outcome | undefined> {
  const current = await findState(bucket, { key: file.key });
  return current && (await hasMd5(bucket, current, file.bytes.length, file.md5))
    ? { versionId: current.versionId }
    : undefined;
}

/** Writes small files side by side, each under its own condition. One file's failure is that file's alone. */
export async function writeSmallFiles(
  bucket: Bucket,
  files: SmallFile[],
  resent: boolean,
): Promise<Map<SmallFile, Outcome>> {
  const outcomes = new Map<SmallFile, Outcome>();
  const first = files.find(({ key }) => !key.endsWith('/'));
  // Beginning an upload shows whether storage will really encrypt, before any byte lies there in the clear.
  if (first && (first.attributes.placement?.ServerSideEncryption || bucket.customerKey)) {
    await abortMultipart(bucket, await beginMultipart(bucket, first.key, first.attributes));
  }

  const [plain, others]: [SmallFile[], SmallFile[]] = [[], []];
  for (const file of files) {
    if (md5Of(file.bytes) !== file.md5) {
      outcomes.set(
        file,
        new Problem(
          'invalid',
          'The bytes do not match their MD5, so they were not stored. Send them again.',
          { code: 'BadDigest' },
        ),
      );
    } else
      (file.condition.expect === 'absent' && !needsReadBack(file.attributes) ? plain : others).push(file);
  }

  const groups = Array.from({ length: Math.ceil(plain.length / keysPerGuard) }, (_, n) =>
    plain.slice(n * keysPerGuard, (n + 1) * keysPerGuard),
  );
  await pLimit(guardsAtOnce).map(groups, async (group) => {
    const writes = group.map((file) => ({
      ...putOf(bucket, { ...file, attributes: () => file.attributes }, file.bytes),
      expects: null,
      file,
    }));
    const written = await guardedBatch(bucket, writes).catch((error: unknown) =>
      writes.map((write) => [write, caught(error)] as const),
    );
    for (const [{ file }, one] of written)
      outcomes.set(file, isProblem(one) ? one : { versionId: one.versionId ?? null, warning: one.warning });
  });

  const limit = pLimit(16);
  await limit.map(others, async (file) => {
    const { key, condition, bytes, attributes } = file;
    const earlier =
      resent && condition.expect === 'anything' ? await alreadyStored(bucket, file).catch(caught) : undefined;
    outcomes.set(
      file,
      earlier ??
        (await writeObject(bucket, { key, condition, body: [bytes], attributes: () => attributes }).catch(
          caught,
        )),
    );
  });
  if (resent) {
    await limit.map(outcomes, async ([file, outcome]) => {
      if (isProblem(outcome, 'stale'))
        outcomes.set(file, (await alreadyStored(bucket, file).catch(caught)) ?? outcome);
    });
  }
  return outcomes;
}
