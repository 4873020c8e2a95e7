import type { Pins } from '@/lib/local-store/disk/blobs';
import type { Store } from '@/lib/local-store/disk/store';
import type { Payload } from '@/lib/local-store/wire/payload';
import type { S3Request } from '@/lib/local-store/wire/request';
import type { Gate } from './gate';

/** A request, and what an operation needs to answer it. */
export interface Call extends S3Request {
  store: Store;
  payload: Payload;
  pins: Pins;
  gate: Gate;
}
