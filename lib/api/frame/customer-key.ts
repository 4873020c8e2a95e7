import type { Caller } from '@/lib/auth/callers';
import { customerKeyHeader, whyBadCustomerKey } from '@/lib/model/objects/customer-key';
import { Problem, refuseIf } from '@/lib/model/problem';
import type { Services } from '@/lib/services';
import type { Bucket } from '@/lib/storage/connection/connection';

/** Adds the request's SSE-C key, if it has one, to the bucket for the length of this request. */
export function withCustomerKey(bucket: Bucket, request: Request): Bucket {
  const customerKey = request.headers.get(customerKeyHeader) ?? undefined;
  if (customerKey !== undefined) refuseIf('invalid', whyBadCustomerKey(customerKey));
  return { ...bucket, customerKey };
}

const unlockMs = 60_000;

/** Encrypted for one caller, so that the URL is useless to anyone who finds it in a log. */
export function sealCustomerKey(
  { keyring }: Pick<Services, 'keyring'>,
  caller: Caller,
  customerKey: string,
): string {
  return keyring.seal('unlock', { customerKey, callerId: caller.id, expiresAt: Date.now() + unlockMs });
}

export function unsealCustomerKey(
  { keyring }: Pick<Services, 'keyring'>,
  caller: Caller,
  sealed: string,
): string {
  const unlock = keyring.unseal<{ customerKey: string; callerId: string; expiresAt: number }>(
    'unlock',
    sealed,
  );
  if (unlock?.callerId !== caller.id || unlock.expiresAt < Date.now())
    throw new Problem('gone', 'Enter the customer key again.');
  return unlock.customerKey;
}
