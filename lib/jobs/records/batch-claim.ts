import { Problem } from '@/lib/model/problem';

/** The job was cancelled, or another replica may have taken this work over. */
export class ClaimLost extends Problem {
  constructor() {
    super('unavailable', 'This replica no longer holds the job.');
  }
}

/** Read on two clocks, because the monotonic one stands still while a machine sleeps, and the other can be set back. */
export interface Instant {
  monotonic: number;
  wall: number;
}

export const instantNow = (): Instant => ({ monotonic: performance.now(), wall: Date.now() });

export const msSince = ({ monotonic, wall }: Instant): number =>
  Math.max(performance.now() - monotonic, Date.now() - wall);

/** This process's right to run one batch. */
export class BatchClaim {
  /** Set when the job is paused or cancelled: rows that have begun end, and no other begins. */
  stopped = false;
  private lost = false;

  constructor(
    readonly batch: {
      job_id: string;
      first_item: number;
      last_item: number;
      ended_through: number;
      attempts: number;
    },
    readonly holder: string,
    /** When the database was last asked for the claim, and granted it. */
    private confirmedAt: Instant,
    private readonly lifeMs: number,
  ) {}

  /** An earlier try may have made some of the batch's changes without recording them. */
  get again(): boolean {
    return this.batch.attempts > 1;
  }

  renewed(askedAt: Instant): void {
    this.confirmedAt = askedAt;
  }

  /** Whether a request was refused. The rows' failures then say nothing about the rows. */
  get hasRefused(): boolean {
    return this.lost;
  }

  /** Throws unless the claim is sure to stand. It needs no request, so nothing can come between it and a send. */
  readonly check = (): void => {
    this.lost ||= msSince(this.confirmedAt) >= this.lifeMs;
    if (this.lost) throw new ClaimLost();
  };
}
