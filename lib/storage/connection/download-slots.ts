import { Problem } from '@/lib/model/problem';

/** Whom a download is for. */
export interface Downloader {
  /** The share or other link that it came through. A signed-in caller has none. */
  link?: string;
  network: string;
}

interface SlotLimits {
  total: number;
  /** How many of them links cannot take. */
  keptForSignedIn: number;
  /** How many one link can have for one network address. */
  perVisitor: number;
}

export const fileSlotLimits: SlotLimits = { total: 384, keptForSignedIn: 128, perVisitor: 32 };
export const zipSlotLimits: SlotLimits = { total: 32, keptForSignedIn: 8, perVisitor: 4 };

/**
 * Bounds the downloads that run at once. A link, or a signed-in address, gets another slot only while it holds less than
 * half as many as are still free. So one alone gets a third, and each newcomer finds room.
 */
export class DownloadSlots {
  readonly #held = new Map<string, number>();
  readonly #waiting = new Set<() => void>();
  #used = 0;

  constructor(
    private readonly limits: SlotLimits,
    private readonly timeoutMs = 5000,
  ) {}

  /** Waits a little for a slot, and holds it until `until` aborts. */
  async take(downloader: Downloader, until: AbortSignal): Promise<void> {
    until.throwIfAborted();
    if (this.tryToTake(downloader, until)) return;
    await new Promise<void>((resolve, reject) => {
      const settle = (error?: unknown): void => {
        clearTimeout(timer);
        until.removeEventListener('abort', onAbort);
        this.#waiting.delete(retry);
        if (error) reject(error);
        else resolve();
      };
      const retry = (): void => {
        if (this.tryToTake(downloader, until)) settle();
      };
      const onAbort = (): void => settle(until.reason);
      const timer = setTimeout(
        () => settle(new Problem('rate-limited', 'Too many downloads are running. Try again in a minute.')),
        this.timeoutMs,
      );
      until.addEventListener('abort', onAbort);
      this.#waiting.add(retry);
    });
  }

  private tryToTake({ link, network }: Downloader, until: AbortSignal): boolean {
    const { total, keptForSignedIn, perVisitor } = this.limits;
    const owner = link ?? network;
    const visitor = `${owner} from ${network}`;
    const free = total - this.#used - (link === undefined ? 0 : keptForSignedIn);
    if (until.aborted || this.heldBy(owner) >= free / 2) return false;
    if (link !== undefined && this.heldBy(visitor) >= perVisitor) return false;
    this.add([owner, visitor], 1);
    until.addEventListener('abort', () => {
      this.add([owner, visitor], -1);
      for (const retry of this.#waiting) retry();
    });
    return true;
  }

  private heldBy(name: string): number {
    return this.#held.get(name) ?? 0;
  }

  private add(names: string[], change: 1 | -1): void {
    this.#used += change;
    for (const name of names) {
      const held = this.heldBy(name) + change;
      if (held === 0) this.#held.delete(name);
      else this.#held.set(name, held);
    }
  }
}
