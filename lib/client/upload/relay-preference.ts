import type { BucketRef } from '../address';

const itemOf = ({ connection, bucket }: BucketRef): string => `strata-relay:${connection}/${bucket}`;

/** Whether this tab has found that it cannot reach the bucket's storage. */
export const needsRelay = (bucket: BucketRef): boolean => sessionStorage.getItem(itemOf(bucket)) !== null;

export const rememberRelay = (bucket: BucketRef): void => sessionStorage.setItem(itemOf(bucket), '');

export const forgetRelay = (bucket: BucketRef): void => sessionStorage.removeItem(itemOf(bucket));
