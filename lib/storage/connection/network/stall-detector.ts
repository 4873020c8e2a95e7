import { Problem } from '@/lib/model/problem';

const timeoutMs = 5000;
const lookEveryMs = 250;
/** A read that follows an unanswered one this closely is its retry, and continues the same stall. */
const retryMs = 2000;

/** Notices that a server has stopped answering, so that what spans several connections need not wait for it. */
export class StallDetector {
  #waiting = 0;
  #since = 0;
  #gaveUpAt = 0;

  /** Watch only reads. A write can take minutes on a healthy server. */
  async watch<T>(read: Promise<T>): Promise<T> {
    if (this.#waiting++ === 0 && Date.now() - this.#gaveUpAt > retryMs) this.#since = Date.now();
    try {
      const reply = await read;
      this.#since = Date.now();
      return reply;
    } catch (error) {
      if (/^(Timeout|Abort)Error$/.test((error as Error).name)) this.#gaveUpAt = Date.now();
      else this.#since = Date.now();
      throw error;
    } finally {
      this.#waiting--;
    }
  }

  /** Stops waiting for `work` once no read has been answered for five seconds. The work itself goes on. */
  unlessStalled<T>(work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const timer = setInterval(() => {
        if (this.#waiting === 0 || Date.now() - this.#since < timeoutMs) return;
        clearInterval(timer);
        reject(new Problem('storage-failed', 'Storage is not answering.', { code: 'TimeoutError' }));
      }, lookEveryMs);
      void work.then(resolve, reject).finally(() => clearInterval(timer));
    });
  }
}
