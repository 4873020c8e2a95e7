import {
  type BucketLocationConstraint,
  CreateBucketCommand,
  DeleteBucketCommand,
  HeadBucketCommand,
  ListBucketsCommand,
  PutBucketVersioningCommand,
} from '@aws-sdk/client-s3';
import { z } from 'zod';
import { decodeCursor, encodeCursor } from '@/lib/model/cursor';
import { pageInMemory } from '@/lib/model/in-memory-pages';
import { compareKeys } from '@/lib/model/keys';
import { isProblem, Problem } from '@/lib/model/problem';
import type { BucketDetails, BucketEntry, NewBucket } from '@/lib/model/schemas/bucket';
import type { Page } from '@/lib/model/schemas/common';
import { conditionalWrites } from '@/lib/model/schemas/probe';
import { isUnreadable } from '@/lib/model/unreadable';
import { describeVersioning } from '../connection/bucket-versioning';
import type { Bucket, Connection } from '../connection/connection';
import { forgetProbes } from '../connection/probe-results';
import { refuseIfLacking } from '../connection/presets/providers';
import { readObjectLock } from '../connection/read-object-lock';
import { notS3 } from '../connection/storage-problem';
import { anyHistories } from '../read/current-objects';
import { stopWaitingForSettings } from './settings/setting-history';

const positionSchema = z.object({ token: z.string().optional(), after: z.string().optional() });

export async function listBuckets(
  connection: Connection,
  { cursor, limit }: { cursor?: string; limit: number },
): Promise<Page<BucketEntry>> {
  const named = connection.named.map(({ bucket }) => ({ name: bucket }));
  if (named.length > 0) return pageInMemory(named, ({ name }) => name, { cursor, limit });
  const { token, after } = decodeCursor(cursor, positionSchema) ?? {};
  const host = new URL(connection.endpoint).host;
  const page = await connection.clients.client
    .send(
      new ListBucketsCommand({
        MaxBuckets: connection.provider.pagesBuckets ? 1000 : undefined,
        ContinuationToken: token,
      }),
    )
    .catch((error: unknown) => {
      throw isProblem(error, 'not-found') ? notS3(host, error.storage) : error;
    });
  // Any web server's 200 parses as a listing without buckets.
  if (!page.Buckets && !page.Owner) throw notS3(host);
  // Many servers send all their buckets at once, so the caller's limit is applied here, within storage's page.
  const rest = (page.Buckets ?? [])
    .map((bucket) => ({ name: bucket.Name ?? '', createdAt: bucket.CreationDate?.toISOString() }))
    .filter(({ name }) => after === undefined || compareKeys(name, after) > 0)
    .sort((a, b) => compareKeys(a.name, b.name));
  const entries = rest.slice(0, limit);
  if (rest.length > limit) return { entries, cursor: encodeCursor({ token, after: entries.at(-1)?.name }) };
  return { entries, cursor: page.ContinuationToken ? encodeCursor({ token: page.ContinuationToken }) : null };
}

export async function describeBucket(bucket: Bucket): Promise<Omit<BucketDetails, 'presignedPut'>> {
  const [{ versioning, code }, { code: lockCode, ...lock }] = await Promise.all([
    describeVersioning(bucket),
    readObjectLock(bucket),
  ]);
  const atomic = conditionalWrites.every((write) => bucket.traits.enforces.includes(write));
  const guard = atomic ? 'atomic' : versioning === 'enabled' ? 'checked' : 'console-only';
  const codes = { versioning: code, objectLock: lockCode };
  return {
    name: bucket.name,
    versioning,
    ...lock,
    codes,
    lacks: [...bucket.connection.provider.lacks],
    mayKeepVersions: bucket.connection.provider.mayKeepVersions || undefined,
    guard,
  };
}

function createCommand(
  { provider, region }: Connection,
  { name, objectLock }: NewBucket,
): CreateBucketCommand {
  // S3 refuses us-east-1 as a constraint, and demands any other region.
  const located = provider.locatesByRegion && region !== 'us-east-1';
  const CreateBucketConfiguration = located
    ? { LocationConstraint: region as BucketLocationConstraint }
    : undefined;
  const command = new CreateBucketCommand({
    Bucket: name,
    ObjectLockEnabledForBucket: objectLock || undefined,
  });
  // Set this late because the SDK would otherwise name the region to every server.
  command.middlewareStack.add(
    (next) => (call) => next({ ...call, input: { ...call.input, CreateBucketConfiguration } }),
    {
      step: 'serialize',
      priority: 'high',
    },
  );
  return command;
}

export function createBucket(connection: Connection, wanted: NewBucket): Promise<Bucket> {
  const { client, committer } = connection.clients;
  const Bucket = wanted.name;
  if (wanted.objectLock && wanted.versioning === false) {
    throw new Problem('invalid', 'Object lock needs versioning. Turn versioning on, or object lock off.');
  }
  const { provider } = connection;
  refuseIfLacking(
    provider,
    { versioning: wanted.versioning, 'object lock': wanted.objectLock },
    'No bucket was created.',
  );
  return connection.leases.hold(['bucket', connection.endpoint, Bucket], async () => {
    // Creating one's own bucket again succeeds on many servers, and would go on to change its settings.
    const exists = await client.send(new HeadBucketCommand({ Bucket })).then(
      () => true,
      () => false,
    );
    if (exists)
      throw new Problem('conflict', `A bucket named ${Bucket} already exists. Choose another name.`);

    await committer.send(createCommand(connection, wanted));
    await forgetProbes(connection.db, { connection: connection.id, bucket: Bucket });
    const bucket = await connection.bucket(Bucket);
    await stopWaitingForSettings(bucket);
    if (wanted.versioning && !wanted.objectLock) {
      await bucket.client
        .send(new PutBucketVersioningCommand({ Bucket, VersioningConfiguration: { Status: 'Enabled' } }))
        .catch((error: unknown) => {
          if (!isProblem(error)) throw error;
          const detail = `The bucket was created, but without versioning. ${error.message}`;
          throw new Problem(error.code, detail, error.storage);
        });
    }

    // Where reads lag, a setting that does not show yet is no evidence that storage dropped it.
    if (provider.settingsLag) return bucket;
    const made = await describeBucket(bucket);
    const dropped = (state: string): boolean => state !== 'enabled' && !isUnreadable(state);
    const missing =
      (wanted.objectLock && dropped(made.objectLock) && 'object lock') ||
      (wanted.versioning && dropped(made.versioning) && 'versioning');
    if (missing)
      throw new Problem('unsupported', `The bucket was created, but this server left ${missing} off.`);
    return bucket;
  });
}

/** S3 refuses to delete a bucket that is not empty, but SeaweedFS deletes it with everything in it. */
export async function deleteBucket(bucket: Bucket): Promise<void> {
  if (!(await anyHistories(bucket, '').next()).done)
    throw new Problem('conflict', 'The bucket still holds objects, old versions or delete markers.');
  await bucket.committer.send(new DeleteBucketCommand({ Bucket: bucket.name }));
  await forgetProbes(bucket.connection.db, { connection: bucket.connection.id, bucket: bucket.name });
}
