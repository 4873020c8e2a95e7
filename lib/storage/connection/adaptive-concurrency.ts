import pLimit from 'p-limit';

const most = 16;
const calmMs = 1000;

/** How many requests bulk work has in flight. Each SlowDown halves it, and each calm second adds one. */
export class AdaptiveConcurrency {
  private readonly limit = pLimit(most);
  private changedAt = 0;

  get concurrency(): number {
    return this.limit.concurrency;
  }

  slowDown(): void {
    // Requests that were in flight together are refused together, so they count as one signal.
    if (Date.now() - this.changedAt < 100) return;
    this.limit.concurrency = Math.ceil(this.limit.concurrency / 2);
    this.changedAt = Date.now();
  }

  map<Input, Output>(
    inputs: Iterable<Input>,
    work: (input: Input, index: number) => Promise<Output>,
  ): Promise<Output[]> {
    return this.limit.map(inputs, (input, index) => {
      if (this.limit.concurrency < most && Date.now() - this.changedAt > calmMs) {
        this.limit.concurrency++;
        this.changedAt = Date.now();
      }
      return work(input, index);
    });
  }
}
