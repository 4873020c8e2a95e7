import { type BucketRef, folderPath } from './address';

export function incompleteUploadsPath(bucket: BucketRef, prefix: string): string {
  const search = prefix ? `?${new URLSearchParams({ prefix }).toString()}` : '';
  return `${folderPath(bucket)}/incomplete-uploads${search}`;
}
