import { networkOf, windowMs } from './rate-limits';

const mostFailures = 1000;
const mostNetworks = 100_000;

/**
 * Counts the refusals and failures of callers who are not signed in. The audit log is never shortened, so without a
 * bound anyone who can reach the console could fill its disk. It counts in memory, since a row would be a write too.
 */
export class AnonymousFailureLimit {
  readonly #failures = new Map<string, number>();
  #resetsAt = 0;

  constructor(private readonly now = Date.now) {}

  /** Counts one failure. `last` marks the final failure that the audit log accepts from this address in this period. */
  fail(address: string): 'recorded' | 'last' | 'unrecorded' {
    const name = this.nameOf(address);
    const count = (this.#failures.get(name) ?? 0) + 1;
    this.#failures.set(name, count);
    return count < mostFailures ? 'recorded' : count === mostFailures ? 'last' : 'unrecorded';
  }

  isExceeded(address: string): boolean {
    return (this.#failures.get(this.nameOf(address)) ?? 0) >= mostFailures;
  }

  private nameOf(address: string): string {
    if (this.now() >= this.#resetsAt) {
      this.#failures.clear();
      this.#resetsAt = this.now() + windowMs;
    }
    const network = networkOf(address);
    return this.#failures.size < mostNetworks || this.#failures.has(network) ? network : 'all others';
  }
}
