import { randomUUID } from 'node:crypto';
import { CompleteMultipartUploadCommand, CopyObjectCommand, DeleteObjectCommand } from '@aws-sdk/client-s3';
import { caught, isProblem, type Problem } from '@/lib/model/problem';
import type { ConditionalWrite, Finding } from '@/lib/model/schemas/probe';
import { md5Of } from '../connection/md5';
import { bareEtag, copySource } from '../read/wire-text';
import { multipartAddress, sendPart } from '../write/multipart';
import type { S3Condition } from '../write/write';
import type { Scratch } from './probe-scratch';

type Commit = (condition: S3Condition) => Promise<unknown>;

const racers = 6;

export const sourceOf = (scratch: Scratch, name: string): string =>
  copySource(scratch.bucket.name, scratch.at(name).Key, null);

/** Each does all that comes before its one conditional request, so that several such requests can be sent at once. */
const prepare: Record<string, (scratch: Scratch, name: string) => Commit | Promise<Commit>> = {
  put: (scratch, name) => (condition) => scratch.put(name, condition),
  complete: async (scratch, name) => {
    const { bucket } = scratch;
    const [upload, body] = [await scratch.beginUpload(name), scratch.freshBody()];
    const { etag } = await sendPart(bucket, upload, { number: 1, size: body.length, md5: md5Of(body), body });
    const input = {
      ...multipartAddress(bucket, upload),
      MultipartUpload: { Parts: [{ PartNumber: 1, ETag: `"${etag}"` }] },
    };
    return (condition) => bucket.client.send(new CompleteMultipartUploadCommand({ ...input, ...condition }));
  },
  copy: async (scratch, name) => {
    const source = `${name}-source-${randomUUID()}`;
    await scratch.put(source);
    const input = { ...scratch.at(name), CopySource: sourceOf(scratch, source) };
    return (condition) => scratch.bucket.client.send(new CopyObjectCommand({ ...input, ...condition }));
  },
  delete:
    (scratch, name) =>
    ({ IfMatch }) =>
      scratch.bucket.client.send(new DeleteObjectCommand({ ...scratch.at(name), IfMatch })),
};

/** Returns storage's refusal, if there is one. An outage says nothing about the bucket, and ends the test. */
export function refusalOf(request: Promise<unknown> | undefined): Promise<Problem | undefined> {
  return Promise.resolve(request).then(
    () => undefined,
    (error: unknown) => {
      if (!isProblem(error) || error.code === 'storage-failed') throw error;
      return error;
    },
  );
}

export const answered = ({ storage }: Problem): string =>
  [storage?.status, storage?.code].filter(Boolean).join(' ');

/** Sends several writes with the same true condition at once, and counts those that storage accepts. */
async function winnersOfRace(scratch: Scratch, operation: string, intent?: string): Promise<number> {
  const name = `race-${operation}-${intent}`;
  if (intent !== 'create') await scratch.put(name);
  const condition =
    intent === 'create'
      ? { IfNoneMatch: '*' }
      : { IfMatch: `"${bareEtag((await scratch.head(name))?.ETag)}"` };
  const commits = await Promise.all(
    Array.from({ length: racers }, async () => prepare[operation]?.(scratch, name)),
  );
  const outcomes = await Promise.all(commits.map(async (commit) => commit?.(condition).catch(caught)));
  return outcomes.filter((outcome) => !isProblem(outcome)).length;
}

/**
 * A condition is enforced if a wrong one gets 412 and changes nothing, a right one goes through, and only one of
 * several writers at once succeeds.
 */
export async function checkCondition(scratch: Scratch, check: ConditionalWrite): Promise<Finding> {
  const [operation = '', intent] = check.split('-');
  const write = async (condition: S3Condition): Promise<Problem | undefined> =>
    refusalOf((await prepare[operation]?.(scratch, check))?.(condition));
  const etagNow = async (): Promise<string> => bareEtag((await scratch.head(check))?.ETag);
  await scratch.put(check);
  const etag = await etagNow();

  const wrong = await write(intent === 'create' ? { IfNoneMatch: '*' } : { IfMatch: `"${'0'.repeat(32)}"` });
  if (!wrong || (await etagNow()) !== etag)
    return { outcome: 'ignored', detail: 'The request succeeded although its condition was false.' };
  if (wrong.code !== 'stale')
    return { outcome: 'unsupported', detail: `Storage answered the condition with ${answered(wrong)}.` };

  // In a versioned bucket this leaves a marker on top, which has to count as absent.
  if (intent === 'create') await scratch.bucket.client.send(new DeleteObjectCommand(scratch.at(check)));
  const right = await write(intent === 'create' ? { IfNoneMatch: '*' } : { IfMatch: `"${etag}"` });
  if (right)
    return { outcome: 'broken', detail: `A true condition was refused too, with ${answered(right)}.` };
  const passed = 'A false condition was refused, and a true one went through.';
  // A second delete of the same object destroys nothing, so S3 may accept it.
  if (operation === 'delete') return { outcome: 'enforced', detail: passed };

  const winners = await winnersOfRace(scratch, operation, intent);
  return winners > 1
    ? {
        outcome: 'ignored',
        detail: `It holds for one writer at a time, but ${winners} of ${racers} simultaneous writers succeeded.`,
      }
    : { outcome: 'enforced', detail: `${passed} Of ${racers} simultaneous writers, ${winners} succeeded.` };
}
