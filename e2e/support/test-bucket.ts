import { randomBytes } from 'node:crypto';
import type { PutObjectCommandInput, S3 } from '@aws-sdk/client-s3';
import pLimit from 'p-limit';
import type { BackEnd } from './back-ends';

export interface BucketOptions {
  versioning?: boolean;
  objectLock?: boolean;
  /** The origin that may upload to it. */
  corsFor?: string;
}

export const publicRead = {
  Grantee: { Type: 'Group', URI: 'http://acs.amazonaws.com/groups/global/AllUsers' },
  Permission: 'READ',
};

export const freshName = () => `test-${randomBytes(6).toString('hex')}`;

/** A bucket seen through the SDK: where a test sets the scene, and checks what really happened. */
export class TestBucket {
  constructor(
    readonly s3: S3,
    readonly connection: string,
    readonly name: string,
  ) {}

  static async create(
    s3: S3,
    connection: string,
    { versioning = true, objectLock, corsFor }: BucketOptions = {},
  ) {
    const Bucket = freshName();
    await s3.createBucket({ Bucket, ObjectLockEnabledForBucket: objectLock });
    if (versioning && !objectLock)
      await s3.putBucketVersioning({ Bucket, VersioningConfiguration: { Status: 'Enabled' } });
    if (corsFor) {
      const rule = {
        AllowedOrigins: [corsFor],
        AllowedMethods: ['GET', 'PUT', 'HEAD'],
        AllowedHeaders: ['*'],
      };
      await s3.putBucketCors({ Bucket, CORSConfiguration: { CORSRules: [rule] } });
    }
    return new TestBucket(s3, connection, Bucket);
  }

  /** Leaves out the defaults that a back end cannot give. A server without CORS rules allows every origin. */
  static async createOn(
    { connection, lacks }: Pick<BackEnd, 'connection' | 'lacks'>,
    s3: S3,
    { corsFor, ...options }: BucketOptions = {},
  ) {
    const bucket = await TestBucket.create(s3, connection, {
      ...options,
      versioning: options.versioning ?? !lacks.includes('versioning'),
      corsFor: lacks.includes('CORS rules') ? undefined : corsFor,
    });
    // Every bucket of such a back end is versioned, so this request ends the test with a check of the refusal.
    if (options.versioning === false && lacks.includes('unversioned buckets'))
      await bucket.setVersioning('Suspended');
    return bucket;
  }

  /** Its place under /api/v1. */
  get path() {
    return `/connections/${this.connection}/buckets/${this.name}`;
  }

  /** Its page in the console. */
  page(query: Record<string, string> = {}) {
    return `/b/${this.connection}/${this.name}?${new URLSearchParams(query)}`;
  }

  at(Key: string, VersionId?: string) {
    return { Bucket: this.name, Key, VersionId };
  }

  /** Returns the version id. */
  async put(key: string, Body: string | Buffer, more: Partial<PutObjectCommandInput> = {}) {
    return (await this.s3.putObject({ Bucket: this.name, Key: key, Body: Buffer.from(Body), ...more }))
      .VersionId as string;
  }

  /** Returns the marker's id. */
  async remove(key: string, versionId?: string) {
    return (await this.s3.deleteObject(this.at(key, versionId))).VersionId as string;
  }

  head(key: string, versionId?: string) {
    return this.s3.headObject(this.at(key, versionId));
  }

  /** Undefined where there is no such object. */
  async bytes(key: string, versionId?: string) {
    try {
      return Buffer.from(
        await (await this.s3.getObject(this.at(key, versionId))).Body.transformToByteArray(),
      );
    } catch (error) {
      if (error.$metadata?.httpStatusCode === 404) return undefined;
      throw error;
    }
  }

  async text(key: string, versionId?: string) {
    return (await this.bytes(key, versionId))?.toString();
  }

  async tags(key: string, versionId?: string) {
    const { TagSet = [] } = await this.s3.getObjectTagging(this.at(key, versionId));
    return Object.fromEntries(TagSet.map(({ Key, Value }) => [Key, Value]));
  }

  async isPublic(key: string, versionId?: string) {
    const { Grants } = await this.s3.getObjectAcl(this.at(key, versionId));
    return Grants.some(({ Grantee }) => Grantee.URI === publicRead.Grantee.URI);
  }

  /** Every live key, in order. */
  async keys(Prefix?: string) {
    const keys: string[] = [];
    let ContinuationToken: string | undefined;
    do {
      const page = await this.s3.listObjectsV2({
        Bucket: this.name,
        Prefix,
        ContinuationToken,
        EncodingType: 'url',
      });
      keys.push(...(page.Contents ?? []).map(({ Key }) => decoded(Key, page)));
      ContinuationToken = page.NextContinuationToken;
    } while (ContinuationToken);
    return keys;
  }

  /** Every live object's text by its key. */
  async contents(prefix?: string) {
    return Object.fromEntries(
      await Promise.all((await this.keys(prefix)).map(async (key) => [key, await this.text(key)])),
    );
  }

  async fill(contents: Record<string, string>, more: Partial<PutObjectCommandInput> = {}) {
    await pLimit(16).map(Object.entries(contents), ([key, text]) => this.put(key, text, more));
  }

  setVersioning(Status: 'Enabled' | 'Suspended') {
    return this.s3.putBucketVersioning({ Bucket: this.name, VersioningConfiguration: { Status } });
  }

  /** How many versions and markers the bucket holds. For up to a page of them. */
  async entryCount() {
    const { Versions = [], DeleteMarkers = [] } = await this.s3.listObjectVersions({
      Bucket: this.name,
      EncodingType: 'url',
    });
    return Versions.length + DeleteMarkers.length;
  }

  /** The ids of one key's versions and of its markers, each newest first. For histories of one page. */
  async history(key: string) {
    const page = await this.s3.listObjectVersions({ Bucket: this.name, Prefix: key, EncodingType: 'url' });
    const ids = (entries = []) =>
      entries.filter(({ Key }) => decoded(Key, page) === key).map(({ VersionId }) => VersionId);
    return { versions: ids(page.Versions), markers: ids(page.DeleteMarkers) };
  }

  async openUploads() {
    const Bucket = this.name;
    const { Uploads = [] } = await this.s3.listMultipartUploads({ Bucket });
    // MinIO lists the uploads of every bucket, and only a listing of the parts tells which are in this one.
    const isHere = await pLimit(16).map(Uploads, ({ Key, UploadId }) =>
      this.s3.listParts({ Bucket, Key, UploadId }).then(
        () => true,
        (error) => error.name !== 'NoSuchUpload',
      ),
    );
    return Uploads.filter((_, index) => isHere[index]);
  }
}

const decoded = (key: string, { EncodingType }: { EncodingType?: string }) =>
  EncodingType ? decodeURIComponent(key.replaceAll('+', ' ')) : key;
