import { type BucketRef, folderPath } from './address';

export function probePath(bucket: BucketRef): string {
  return `${folderPath(bucket)}/probe`;
}
