import { randomBytes } from 'node:crypto';

/** An id that sorts by when it was made. */
export function timeId(): string {
  return Date.now().toString(16).padStart(12, '0') + randomBytes(6).toString('hex');
}
