import { mkdtemp, readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { S3, type S3ClientConfig } from '@aws-sdk/client-s3';
import { afterAll, beforeAll } from 'vitest';
import { startStore } from '@/lib/local-store/server';

export const credentials = { accessKeyId: 'test-key', secretAccessKey: 'test-secret' };

export function connect(port: number, config: S3ClientConfig = {}) {
  const endpoint = `http://127.0.0.1:${port}`;
  return new S3({
    endpoint,
    region: 'us-east-1',
    credentials: { ...credentials },
    forcePathStyle: true,
    maxAttempts: 1,
    ...config,
  });
}

export class TestStore {
  dir = '';
  port = 0;
  s3!: S3;
  private running?: Awaited<ReturnType<typeof startStore>>;
  private buckets = 0;

  async start(options: { quota?: number } = {}) {
    this.dir ||= await mkdtemp(join(tmpdir(), 'strata-store-'));
    this.running = await startStore({
      dir: this.dir,
      host: '127.0.0.1',
      port: 0,
      ...credentials,
      ...options,
    });
    this.port = this.running.port;
    // Node's Date header ignores a faked clock, and the SDK would follow it.
    this.s3 = connect(this.port, { disableClockSkewCorrection: true });
  }

  async stop() {
    this.s3?.destroy();
    await this.running?.close();
  }

  async discard() {
    await this.stop();
    await rm(this.dir, { recursive: true, force: true });
  }

  async bucket(kind: 'plain' | 'versioned' | 'locked' = 'plain') {
    const Bucket = `bucket-${++this.buckets}`;
    await this.s3.createBucket({ Bucket, ObjectLockEnabledForBucket: kind === 'locked' });
    if (kind === 'versioned') {
      await this.s3.putBucketVersioning({ Bucket, VersioningConfiguration: { Status: 'Enabled' } });
    }
    return Bucket;
  }

  async text(Bucket: string, Key: string, VersionId?: string) {
    return (await this.s3.getObject({ Bucket, Key, VersionId })).Body!.transformToString();
  }

  async bytes(Bucket: string, Key: string, Range?: string) {
    return Buffer.from(await (await this.s3.getObject({ Bucket, Key, Range })).Body!.transformToByteArray());
  }

  async keys(Bucket: string) {
    return (await this.s3.listObjectsV2({ Bucket })).Contents?.map(({ Key }) => Key) ?? [];
  }

  async blobFiles() {
    const names = await readdir(join(this.dir, 'blobs'), { recursive: true });
    return names.filter((name) => name.length > 2).sort();
  }
}

/** One store for the tests of a file. */
export function sharedStore() {
  const store = new TestStore();
  beforeAll(() => store.start());
  afterAll(() => store.discard());
  return store;
}

/** How a call ended: "ok", or the status and S3's code. */
export function outcome(call: Promise<unknown>) {
  return call.then(
    () => 'ok',
    (error) => `${error.$metadata?.httpStatusCode ?? error.message} ${error.name}`,
  );
}
