import type { BucketRef } from '../address';
import { api } from '../api';

const renewEveryMs = 30_000;
const idleMs = 10 * 60_000;

/** The edit locks that this page holds, so that users are not warned about their own editing. */
export const ownLockIds = new Set<string>();

/** Tells others that a file is being edited, from the first key until a save, a closed editor or ten idle minutes. */
export class HeldEditLock {
  #held: { id: Promise<string>; renewing: ReturnType<typeof setInterval> } | undefined;
  #typedAt = 0;

  constructor(
    private readonly bucket: BucketRef,
    private readonly key: string,
  ) {}

  typed(): void {
    this.#typedAt = Date.now();
    if (this.#held) return;
    const id = api('POST /connections/{connection}/buckets/{bucket}/editors', {
      params: this.bucket,
      body: { key: this.key },
    }).then((lock) => (ownLockIds.add(lock.id), lock.id));
    // The lock is advisory, so a failure to take it must not interrupt typing.
    id.catch(() => undefined);
    const renew = (): void => {
      if (Date.now() - this.#typedAt > idleMs) return this.release();
      id.then((held) => api('PUT /edit-locks/{id}', { params: { id: held } })).catch(this.release);
    };
    this.#held = { id, renewing: setInterval(renew, renewEveryMs) };
    addEventListener('pagehide', this.release);
  }

  readonly release = (): void => {
    removeEventListener('pagehide', this.release);
    clearInterval(this.#held?.renewing);
    this.#held?.id
      .then((id) => api('DELETE /edit-locks/{id}', { params: { id }, keepalive: true }))
      .catch(() => undefined);
    this.#held = undefined;
  };
}
