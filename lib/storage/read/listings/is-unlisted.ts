import { ListObjectsV2Command } from '@aws-sdk/client-s3';
import { isProblem } from '@/lib/model/problem';
import type { Bucket } from '../../connection/connection';
import { decodeListed } from '../wire-text';

/**
 * Whether a listing proves that there is no such object. Amazon S3 answers 403 to a HEAD of a missing key unless the
 * keys may list the whole bucket, so keys that are limited to a prefix could otherwise never create an object.
 */
export async function isUnlisted(bucket: Bucket, key: string): Promise<boolean> {
  try {
    const {
      Contents = [],
      EncodingType,
      IsTruncated,
    } = await bucket.client.send(
      new ListObjectsV2Command({ Bucket: bucket.name, Prefix: key, MaxKeys: 1, EncodingType: 'url' }),
    );
    const [first] = Contents;
    return first ? decodeListed(first.Key ?? '', EncodingType) !== key : !IsTruncated;
  } catch (error) {
    if (isProblem(error)) return false;
    throw error;
  }
}
