import { createHash } from 'node:crypto';
import type { Pins, StoredBlob } from '@/lib/local-store/disk/blobs';
import {
  type Algorithm,
  type Checksum,
  checksumHeader,
  declaredChecksum,
  Digests,
} from '@/lib/local-store/rules/checksums';
import { notImplemented, S3Error } from '@/lib/local-store/s3-error';
import { maxSingleRequestBytes } from '@/lib/model/objects/parts';
import type { Signing } from './authenticate';
import { decodeChunks } from './decode-chunks';
import { readXml, type XmlElement } from './read-xml';
import { type Fields, type S3Request, wholeNumber } from './request';

const chunkedKinds = [
  'STREAMING-UNSIGNED-PAYLOAD-TRAILER',
  'STREAMING-AWS4-HMAC-SHA256-PAYLOAD',
  'STREAMING-AWS4-HMAC-SHA256-PAYLOAD-TRAILER',
];

/** A request's body. Reading it fails at the end unless it matches every length and digest declared for it. */
export class Payload {
  private readonly headers: Fields;
  private readonly chunked: boolean;
  /** A presigned URL's query does not count, because the JavaScript SDK names an algorithm there by default. */
  private readonly promisesChecksum: boolean;

  constructor(
    request: S3Request,
    private readonly signing: Signing,
    private readonly open: () => AsyncIterable<Buffer>,
  ) {
    const { payloadHash } = signing;
    this.headers = request.headers;
    this.promisesChecksum = request.sent.headers.has('x-amz-sdk-checksum-algorithm');
    this.chunked = chunkedKinds.includes(payloadHash);
    if (this.chunked || /^(UNSIGNED-PAYLOAD|[0-9a-fA-F]{64})$/.test(payloadHash)) return;
    if (payloadHash.startsWith('STREAMING-')) throw notImplemented(payloadHash);
    throw new S3Error('InvalidArgument', 'x-amz-content-sha256 must be a SHA-256 or UNSIGNED-PAYLOAD.');
  }

  requireDigest(forWhat: string): void {
    if (this.headers.has('content-md5') || declaredChecksum(this.headers)) return;
    throw new S3Error(
      'InvalidRequest',
      `Content-MD5 or an x-amz-checksum header is required for ${forWhat}.`,
    );
  }

  /** Writes the body to a new blob, with a checksum by `algorithm` or else by the one that the client used. */
  async save(pins: Pins, algorithm?: Algorithm): Promise<{ blob: StoredBlob; checksum?: Checksum }> {
    const length = this.declaredLength();
    if (length === undefined && !this.headers.has('transfer-encoding')) {
      throw new S3Error('MissingContentLength', 'An upload needs a Content-Length.');
    }
    const declared = declaredChecksum(this.headers);
    if (this.promisesChecksum && !declared) {
      throw new S3Error(
        'InvalidRequest',
        'x-amz-sdk-checksum-algorithm needs an x-amz-checksum header or x-amz-trailer.',
      );
    }
    if (algorithm && declared && declared.algorithm !== algorithm) {
      throw new S3Error(
        'InvalidRequest',
        `The upload uses ${algorithm} checksums, not ${declared.algorithm}.`,
      );
    }
    const digests = await Digests.start(algorithm ?? declared?.algorithm);
    const tooLarge = (): S3Error => new S3Error('EntityTooLarge', 'One request can carry at most 5 GiB.');
    const id = await pins.write(this.verified(digests, declared, maxSingleRequestBytes, tooLarge));
    const { size, md5, checksum } = digests.finish();
    return { blob: { id, size, md5 }, checksum };
  }

  /** The body as an XML document, where an empty body reads as an empty root. */
  async xml(root: string, options?: { limit?: number; checksummed?: boolean }): Promise<XmlElement> {
    return readXml(await this.bytes(options), root);
  }

  /** Completing an upload uses the checksum headers for the object, so it turns `checksummed` off. */
  async bytes({ limit = 65_536, checksummed = true } = {}): Promise<Buffer> {
    const declared = checksummed ? declaredChecksum(this.headers) : undefined;
    const digests = await Digests.start(declared?.algorithm);
    const tooLarge = (): S3Error =>
      new S3Error('MaxMessageLengthExceeded', `This document may have at most ${limit} bytes.`);
    const chunks: Buffer[] = [];
    for await (const chunk of this.verified(digests, declared, limit, tooLarge)) chunks.push(chunk);
    return Buffer.concat(chunks);
  }

  declaredLength(): number | undefined {
    return wholeNumber(this.headers, this.chunked ? 'x-amz-decoded-content-length' : 'content-length');
  }

  private async *verified(
    digests: Digests,
    declared: ReturnType<typeof declaredChecksum>,
    limit: number,
    tooLarge: () => S3Error,
  ): AsyncGenerator<Buffer> {
    const length = this.declaredLength();
    const contentMd5 = this.headers.get('content-md5');
    if (length !== undefined && length > limit) throw tooLarge();
    if (contentMd5 !== undefined && !/^[A-Za-z0-9+/]{22}==$/.test(contentMd5)) {
      throw new S3Error('InvalidDigest', 'Content-MD5 must be 16 bytes in base64.');
    }

    const { payloadHash } = this.signing;
    const sha256 = /^[0-9a-f]{64}$/i.test(payloadHash) ? createHash('sha256') : undefined;
    const trailers = new Map<string, string>();
    let seen = 0;
    const chunks = this.chunked ? decodeChunks(this.open(), this.signing, trailers) : this.open();
    for await (const chunk of digests.watch(chunks)) {
      seen += chunk.length;
      if (seen > limit) throw tooLarge();
      sha256?.update(chunk);
      yield chunk;
    }

    const { md5, checksum } = digests.finish();
    if (length !== undefined && seen !== length) {
      throw new S3Error('IncompleteBody', `The body has ${seen} bytes, but ${length} were declared.`);
    }
    if (sha256 && sha256.digest('hex') !== payloadHash.toLowerCase()) {
      throw new S3Error('XAmzContentSHA256Mismatch', 'The body does not match x-amz-content-sha256.');
    }
    if (contentMd5 !== undefined && Buffer.from(contentMd5, 'base64').toString('hex') !== md5) {
      throw new S3Error('BadDigest', 'The body does not match Content-MD5.');
    }
    const announced = this.headers.get('x-amz-trailer')?.toLowerCase() ?? '';
    if ([...trailers.keys()].join() !== announced) {
      throw new S3Error('MalformedTrailerError', 'The trailer is not the one that x-amz-trailer announces.');
    }
    if (declared && (declared.value ?? trailers.get(announced)) !== checksum?.value) {
      throw new S3Error('BadDigest', `The body does not match ${checksumHeader(declared.algorithm)}.`);
    }
  }
}
