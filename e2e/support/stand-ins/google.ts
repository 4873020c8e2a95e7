import type { S3 } from '@aws-sdk/client-s3';
import {
  asks,
  type Call,
  errorReply,
  hasHeader,
  ignoringConditions,
  isCopy,
  isRead,
  type Layer,
  refusing,
  xmlReply,
} from './layers';

/** Google numbers an object's generations, and has no delete markers. */
function generations(): Layer {
  const numbers = new Map<string, string>();
  let last = 1_700_000_000_000_000;
  const numberOf = (Bucket: string, { Key, VersionId, ETag }) => {
    const identity = JSON.stringify([Bucket, Key, VersionId, ETag]);
    if (!numbers.has(identity)) numbers.set(identity, String(++last));
    return numbers.get(identity);
  };

  /** Ordered by key, and then oldest first. */
  async function under(store: S3, Bucket: string, Prefix: string) {
    const versions = [];
    for (let page; !page || page.IsTruncated; versions.push(...(page.Versions ?? []))) {
      const after = { KeyMarker: page?.NextKeyMarker, VersionIdMarker: page?.NextVersionIdMarker };
      page = await store.listObjectVersions({ Bucket, Prefix, ...after });
    }
    return versions
      .reverse()
      .sort((a, b) => Buffer.compare(Buffer.from(a.Key), Buffer.from(b.Key)))
      .map((version) => ({ ...version, generation: numberOf(Bucket, version) }));
  }

  async function listing(store: S3, { bucket, query }: Call) {
    const [marker, generationMarker] = [
      query.get('marker') ?? '',
      query.get('generation-marker') ?? Infinity,
    ];
    const rest = (await under(store, bucket, query.get('prefix') ?? '')).filter(
      ({ Key, generation }) =>
        Key > marker || (Key === marker && Number(generation) > Number(generationMarker)),
    );
    // Google may return fewer entries than it is asked for. Short pages make every test of a history cross a page.
    const page = rest.slice(0, Math.min(3, Number(query.get('max-keys') ?? 1000)));
    const entries = page.map(
      ({ Key, generation, IsLatest, LastModified, ETag, Size }) =>
        `<Version><Key>${encodeURIComponent(Key)}</Key><Generation>${generation}</Generation><MetaGeneration>1</MetaGeneration><IsLatest>${IsLatest}</IsLatest><LastModified>${LastModified.toISOString()}</LastModified><ETag>${ETag}</ETag><Size>${Size}</Size></Version>`,
    );
    const isTruncated = rest.length > page.length;
    const next = isTruncated
      ? `<NextMarker>${encodeURIComponent(page.at(-1).Key)}</NextMarker><NextGenerationMarker>${page.at(-1).generation}</NextGenerationMarker>`
      : '';
    return xmlReply(
      `<ListBucketResult><Name>${bucket}</Name><EncodingType>url</EncodingType>${next}<IsTruncated>${isTruncated}</IsTruncated>${entries.join('')}</ListBucketResult>`,
    );
  }

  return async (call, next, store) => {
    const { query } = call;
    if (asks(call, 'versions')) return listing(store, call).catch(() => errorReply(404, 'NoSuchBucket'));
    if (asks(call, 'versionId')) return errorReply(400, 'InvalidArgument');
    if (asks(call, 'generation')) {
      const wanted = (await under(store, call.bucket, call.key)).find(
        ({ Key, generation }) => Key === call.key && generation === query.get('generation'),
      );
      if (!wanted) return errorReply(404, 'NoSuchKey');
      query.delete('generation');
      query.set('versionId', wanted.VersionId);
    }
    const reply = await next();
    for (const name of ['x-amz-version-id', 'x-amz-copy-source-version-id', 'x-amz-delete-marker'])
      delete reply.headers[name];
    return reply;
  };
}

/** Google has settings of these names, but in XML of its own. */
const ownFormats = {
  lifecycle:
    '<LifecycleConfiguration><Rule><Action><Delete/></Action><Condition><Age>365</Age></Condition></Rule></LifecycleConfiguration>',
  cors: '<CorsConfig/>',
};

const ownSettings: Layer = (call, next) => {
  const name = Object.keys(ownFormats).find((subresource) => asks(call, subresource));
  if (!name) return next();
  return call.method === 'GET' ? xmlReply(ownFormats[name]) : errorReply(400, 'MalformedXML');
};

function mixesDialects({ headers }: Call) {
  const has = (start: string) => Object.keys(headers).some((name) => name.startsWith(start));
  return has('x-goog-') && has('x-amz-');
}

const invalid = (applies: (call: Call) => unknown) => refusing(applies, 400, 'InvalidArgument');

export const googleLayers = (): Layer[] => [
  refusing(mixesDialects, 400, 'ExcessHeaderValues'),
  invalid((call) => call.bucket === '' && asks(call, 'x-id') && !call.isFromTest),
  refusing((call) => asks(call, 'object-lock'), 404, 'ObjectLockConfigurationNotFound'),
  refusing((call) => isCopy(call) && asks(call, 'partNumber'), 400, 'NotImplemented'),
  invalid((call) =>
    asks(call, 'tagging', 'retention', 'legal-hold', 'policy', 'publicAccessBlock', 'encryption', 'restore'),
  ),
  invalid(hasHeader('x-amz-tagging', 'x-amz-tagging-directive', 'x-amz-server-side-encryption')),
  invalid(({ headers }) => /\?versionId=/.test(headers['x-amz-copy-source'] ?? '')),
  // Google's other classes have names that the store does not know.
  refusing(
    ({ headers }) => (headers['x-amz-storage-class'] ?? 'STANDARD') !== 'STANDARD',
    400,
    'InvalidStorageClass',
    'Invalid storage class.',
  ),
  ownSettings,
  ignoringConditions((call) => !isRead(call)),
  generations(),
];
