import { randomUUID } from 'node:crypto';
import {
  CreateMultipartUploadCommand,
  DeleteObjectCommand,
  HeadObjectCommand,
  type HeadObjectCommandOutput,
  ListMultipartUploadsCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  type PutObjectCommandInput,
  PutObjectLegalHoldCommand,
} from '@aws-sdk/client-s3';
import { isProblem, Problem } from '@/lib/model/problem';
import type { Bucket } from '../connection/connection';
import { md5Of } from '../connection/md5';
import { type ListedVersion, listVersionPage } from '../read/listings/version-listing';
import { abortMultipart, type Multipart } from '../write/multipart';

const sweeps = 5;

/**
 * The probe's own folder in a bucket. Nothing outside it is written, read or deleted. Its writes may be retried, because
 * MinIO drops the connection after it refuses a condition, which fails the next request.
 */
export class Scratch {
  readonly prefix = `.strata-probe-${randomUUID()}/`;
  private readonly uploads: Multipart[] = [];
  private readonly mayBeHeld = new Set<string>();

  constructor(
    readonly bucket: Bucket,
    private readonly versioned: boolean,
  ) {}

  at(name: string): { Bucket: string; Key: string } {
    return { Bucket: this.bucket.name, Key: this.prefix + name };
  }

  /** Bytes that no other write has, so that an ETag tells which write stands. */
  freshBody(): Buffer {
    return Buffer.from(randomUUID());
  }

  async put(name: string, more: Partial<PutObjectCommandInput> = {}): Promise<void> {
    const Body = this.freshBody();
    const input = { ...this.at(name), Body, ContentMD5: md5Of(Body), ...more };
    await this.bucket.client.send(new PutObjectCommand(input));
  }

  head(name: string): Promise<HeadObjectCommandOutput | undefined> {
    return this.bucket.client.send(new HeadObjectCommand(this.at(name))).catch((error: unknown) => {
      if (isProblem(error, 'not-found')) return undefined;
      throw error;
    });
  }

  async beginUpload(name: string): Promise<Multipart> {
    const { UploadId = '' } = await this.bucket.client.send(new CreateMultipartUploadCommand(this.at(name)));
    const upload = { key: this.at(name).Key, uploadId: UploadId, opaqueEtags: false };
    this.uploads.push(upload);
    return upload;
  }

  /** It asks storage even if an earlier probe found the order wrong. */
  async versions(name = ''): Promise<ListedVersion[]> {
    const bucket = { ...this.bucket, traits: { ...this.bucket.traits, listsNewestFirst: true } };
    return (await listVersionPage(bucket, { prefix: this.prefix + name, limit: 1000 })).versions;
  }

  /** Marks names whose versions must have a hold lifted before they can go. */
  expectHold(...names: string[]): void {
    for (const name of names) this.mayBeHeld.add(this.at(name).Key);
  }

  /** Removes every upload, version and marker, and looks again until there is none. */
  async clear(): Promise<void> {
    const failures: unknown[] = [];
    const note = (error: unknown): number => failures.push(error);
    for (const upload of await this.openUploads()) await abortMultipart(this.bucket, upload).catch(note);
    const stuckUpload = failures.length > 0;
    for (let sweep = 0; sweep < sweeps; sweep++) {
      const left = await this.list().catch((error: unknown) => void note(error));
      if (left?.length === 0 && !stuckUpload) return;
      for (const entry of left ?? []) await this.remove(entry).catch(note);
    }
    const cause = failures.find((failure) => isProblem(failure));
    const detail = `The probe could not remove all that it wrote under ${this.prefix}. Remove it by hand. ${cause?.message ?? ''}`;
    throw new Problem(cause?.code ?? 'storage-failed', detail.trim(), cause?.storage);
  }

  /** The listing finds one whose id was lost on the way. Some servers cannot list by prefix, so the known ones count too. */
  private async openUploads(): Promise<Multipart[]> {
    const { bucket, prefix } = this;
    const known = this.uploads.splice(0);
    const page = await bucket.client
      .send(new ListMultipartUploadsCommand({ Bucket: bucket.name, Prefix: prefix }))
      .catch(() => undefined);
    const unknown = (page?.Uploads ?? [])
      .map(({ Key = '', UploadId = '' }) => ({ key: Key, uploadId: UploadId, opaqueEtags: false }))
      .filter(
        ({ key, uploadId }) =>
          key.startsWith(prefix) && !known.some((upload) => upload.uploadId === uploadId),
      );
    return [...known, ...unknown];
  }

  private async list(): Promise<{ key: string; versionId?: string; kind?: string }[]> {
    const { bucket, prefix } = this;
    const listed = this.versioned
      ? await this.versions()
      : (
          (await bucket.client.send(new ListObjectsV2Command({ Bucket: bucket.name, Prefix: prefix })))
            .Contents ?? []
        ).map(({ Key = '' }) => ({ key: Key }));
    // A server that ignored the prefix must not have the probe delete what it listed.
    return listed.filter(({ key }) => key.startsWith(prefix));
  }

  private async remove({
    key,
    versionId,
    kind,
  }: {
    key: string;
    versionId?: string;
    kind?: string;
  }): Promise<void> {
    const address = { Bucket: this.bucket.name, Key: key, VersionId: versionId };
    if (kind === 'version' && this.mayBeHeld.has(key)) {
      await this.bucket.client.send(
        new PutObjectLegalHoldCommand({ ...address, LegalHold: { Status: 'OFF' } }),
      );
    }
    await this.bucket.client.send(new DeleteObjectCommand(address));
  }
}
