import { S3Error } from '@/lib/local-store/s3-error';
import type { Metadata } from './metadata';

/** Counts the bodies of versions and of unfinished uploads. Bytes that copies share count once. */
export class Quota {
  constructor(
    private readonly db: Metadata,
    private readonly limit: number | undefined,
  ) {}

  /** Inside a commit. A change that adds no bytes always passes, so a store over its quota can be emptied. */
  within<Result>(change: () => Result): Result {
    if (this.limit === undefined) return change();
    const before = this.used();
    const result = change();
    if (this.used() > Math.max(before, this.limit)) throw this.exceeded(before);
    return result;
  }

  /** Refuses before a transfer what `within` would refuse after it. */
  checkAhead(growth: number): void {
    if (this.limit !== undefined && growth > 0 && this.used() + growth > this.limit)
      throw this.exceeded(this.used());
  }

  private used(): number {
    return this.db.one<{ bytes: number }>('SELECT bytes FROM usage')?.bytes ?? 0;
  }

  private exceeded(used: number): S3Error {
    const [held, limit] = [used, this.limit].map((bytes) => bytes?.toLocaleString('en'));
    return new S3Error(
      'QuotaExceeded',
      `This would take the local store over its quota: it holds ${held} of ${limit} bytes. Nothing was changed.`,
    );
  }
}
