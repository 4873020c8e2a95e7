import { ListObjectsV2Command, type ListObjectsV2Output } from '@aws-sdk/client-s3';
import { compareKeys } from '@/lib/model/keys';
import type { Bucket } from '../../connection/connection';
import { exactToken } from '../exact-keys';
import { bareEtag, decodeListed } from '../wire-text';
import { listPastFalseEnd } from './false-ends';
import { listWithinPrefix } from './within-prefix';

export interface ListedObject {
  key: string;
  etag: string;
  size: number;
  lastModified: string;
  storageClass?: string;
}

interface ObjectQuery {
  prefix: string;
  delimiter?: string;
  /** It is used only without a token. */
  after?: string;
  token?: string;
  limit?: number;
}

export interface ObjectPage {
  objects: ListedObject[];
  folders: string[];
  token?: string;
}

/** One page of the plain listing, which shows the current objects and which every server has. */
export async function listObjectPage(bucket: Bucket, query: ObjectQuery): Promise<ObjectPage> {
  const { delimiter, token, limit } = query;
  const request = (prefix: string, after: string | undefined): Promise<ListObjectsV2Output> =>
    bucket.client.send(
      new ListObjectsV2Command({
        Bucket: bucket.name,
        Prefix: prefix,
        Delimiter: delimiter,
        ContinuationToken: token,
        StartAfter: after,
        MaxKeys: limit,
        EncodingType: 'url',
      }),
    );
  const found = await listWithinPrefix(query.prefix, token ? undefined : query.after, (prefix, marker) =>
    listPastFalseEnd(
      bucket,
      { prefix, marker },
      (after) => request(prefix, after),
      ({ Contents = [], CommonPrefixes = [], IsTruncated }) => ({
        entries: Contents.length + CommonPrefixes.length,
        isLast: !IsTruncated,
      }),
    ),
  );
  if (!found) return { objects: [], folders: [] };
  const { page, isWanted } = found;
  const decode = (text = ''): string => decodeListed(text, page.EncodingType);
  const objects = (page.Contents ?? []).map((object) => ({
    key: decode(object.Key),
    etag: bareEtag(object.ETag),
    size: object.Size ?? 0,
    lastModified: (object.LastModified ?? new Date(0)).toISOString(),
    storageClass: object.StorageClass,
  }));
  const folders = (page.CommonPrefixes ?? []).map(({ Prefix }) => decode(Prefix));
  const next = page.IsTruncated ? page.NextContinuationToken : undefined;
  const lastKey = [objects.at(-1)?.key ?? '', folders.at(-1) ?? ''].sort(compareKeys)[1] ?? '';
  return {
    objects: objects.filter(({ key }) => isWanted(key)),
    folders: folders.filter(isWanted),
    token: next && exactToken(next, lastKey),
  };
}
