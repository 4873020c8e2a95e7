import { randomBytes } from 'node:crypto';
import {
  asks,
  type Call,
  errorReply,
  isCompletion,
  isForObject,
  isRead,
  isWrite,
  type Layer,
  listedKey,
  type Reply,
  textIn,
  xmlReply,
} from './layers';

const algorithmHeader = 'x-amz-server-side-encryption';
const keyHeader = `${algorithmHeader}-aws-kms-key-id`;
const conditions = ['if-match', 'if-none-match', 'x-amz-copy-source-if-match'];
const etags = /(?<=<ETag>)(&quot;|&#34;|")?([\da-f-]+)/g;

type Encryption = Record<string, string>;

interface Version {
  versionId: string;
  encryption: Encryption;
  /** The store's ETag, and the one that is shown for it. */
  stored: string;
  shown: string;
}

const bare = (etag = '') => /[\da-f]{32}(-\d+)?/.exec(etag)?.[0];
const rulesFor = (algorithm: string) =>
  `<ServerSideEncryptionConfiguration><Rule><ApplyServerSideEncryptionByDefault><SSEAlgorithm>${algorithm}</SSEAlgorithm></ApplyServerSideEncryptionByDefault></Rule></ServerSideEncryptionConfiguration>`;

/**
 * Adds server-side encryption, which the local store does not have. A header beats the bucket's default. Under KMS
 * every write, copy and part gets a random ETag.
 */
export function encryption({ byDefault, kms }: { byDefault?: string; kms: boolean }): Layer {
  const rules = new Map<string, string>();
  const uploads = new Map<string, Encryption>();
  const versions = new Map<string, Version[]>();
  const storedByShown = new Map<string, string>();
  const shownParts = new Map<string, string>();
  const rulesOf = (bucket: string) => rules.get(bucket) ?? (byDefault && rulesFor(byDefault));

  function find(bucket: string, key: string, versionId: string | undefined, stored: string | undefined) {
    return versions
      .get(`${bucket}/${key}`)
      ?.findLast((one) => (versionId ? one.versionId === versionId : one.stored === stored));
  }

  function etagFor({ [algorithmHeader]: algorithm }: Encryption, stored: string) {
    if (algorithm !== 'aws:kms') return stored;
    const shown = stored.replace(/^\w+/, randomBytes(16).toString('hex'));
    storedByShown.set(shown, stored);
    return shown;
  }

  function show(reply: Reply, { encryption, stored, shown }: Omit<Version, 'versionId'>) {
    Object.assign(reply.headers, encryption, reply.headers.etag && { etag: `"${shown}"` });
    return { ...reply, xml: reply.xml?.replace(stored, shown) };
  }

  function takeEncryption({ bucket, headers }: Call): Encryption {
    const [algorithm, key] = headers[algorithmHeader]
      ? [headers[algorithmHeader], headers[keyHeader]]
      : [textIn(rulesOf(bucket), 'SSEAlgorithm'), textIn(rulesOf(bucket), 'KMSMasterKeyID')];
    for (const name of [algorithmHeader, keyHeader, `${algorithmHeader}-bucket-key-enabled`])
      delete headers[name];
    return {
      ...(algorithm && { [algorithmHeader]: algorithm }),
      ...(algorithm === 'aws:kms' && { [keyHeader]: key ?? 'aws/s3' }),
    };
  }

  function whyRefused(wanted: Encryption) {
    if (wanted[algorithmHeader] === 'aws:kms' && !kms)
      return errorReply(400, 'InvalidArgument', 'This service has no KMS.');
    const isElsewhere = /^arn:aws:kms:(?!us-east-1:)/.test(wanted[keyHeader] ?? '');
    return isElsewhere
      ? errorReply(400, 'KMS.NotFoundException', 'The key is in another region.')
      : undefined;
  }

  function setting({ method, bucket, xml }: Call) {
    if (method === 'PUT') rules.set(bucket, xml);
    if (method === 'DELETE') rules.delete(bucket);
    if (method !== 'GET') return xmlReply('', method === 'PUT' ? 200 : 204);
    return rulesOf(bucket)
      ? xmlReply(rulesOf(bucket))
      : errorReply(404, 'ServerSideEncryptionConfigurationNotFoundError');
  }

  function inListing(call: Call, xml = '') {
    return xml.replace(/<(Contents|Version|Part)>.*?<\/\1>/gs, (entry, element) => {
      const stored = bare(textIn(entry, 'ETag'));
      const shown =
        element === 'Part'
          ? shownParts.get(`${call.query.get('uploadId')}/${textIn(entry, 'PartNumber')}`)
          : find(call.bucket, listedKey(entry, call), textIn(entry, 'VersionId'), stored)?.shown;
      return shown ? entry.replace(etags, `$1${shown}`) : entry;
    });
  }

  return async (call, next) => {
    const { bucket, key, headers, query } = call;
    if (!key && asks(call, 'encryption')) return setting(call);
    for (const name of conditions) {
      const stored = storedByShown.get(bare(headers[name]));
      if (stored) headers[name] = `"${stored}"`;
    }
    if (isCompletion(call))
      call.xml = call.xml.replace(etags, (_, quote = '', etag) => quote + (storedByShown.get(etag) ?? etag));

    const begins = call.method === 'POST' && asks(call, 'uploads');
    const wanted =
      uploads.get(query.get('uploadId')) ?? (begins || isWrite(call) ? takeEncryption(call) : {});
    const reply = whyRefused(wanted) ?? (await next());
    if (reply.status >= 300) return reply;

    const versionId = reply.headers['x-amz-version-id'];
    const stored = bare(reply.headers.etag ?? textIn(reply.xml, 'ETag'));
    if (begins) {
      uploads.set(textIn(reply.xml, 'UploadId'), wanted);
      return { ...reply, headers: { ...reply.headers, ...wanted } };
    }
    if (isRead(call) && isForObject(call)) {
      const version = find(bucket, key, versionId, stored);
      return version ? show(reply, version) : reply;
    }
    if (isRead(call)) return { ...reply, xml: inListing(call, reply.xml) };
    if (!stored) return reply;

    const made = {
      versionId: versionId ?? 'null',
      encryption: wanted,
      stored,
      shown: etagFor(wanted, stored),
    };
    if (isWrite(call)) versions.set(`${bucket}/${key}`, [...(versions.get(`${bucket}/${key}`) ?? []), made]);
    else shownParts.set(`${query.get('uploadId')}/${query.get('partNumber')}`, made.shown);
    return show(reply, made);
  };
}
