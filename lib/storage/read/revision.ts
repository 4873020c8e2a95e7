import { createHash } from 'node:crypto';

/** An opaque token that changes whenever the value does. */
export function revisionOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('base64url').slice(0, 22);
}
