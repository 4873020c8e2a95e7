import { z } from 'zod';
import { asProblem, forVisitor } from '@/lib/api/frame/problem-reply';
import { requestIdOf } from '@/lib/api/frame/request-audit';
import type { Visit } from '@/lib/api/frame/share-visitor';
import type { DownloadAttempt } from '@/lib/model/schemas/share';
import { saveAttempt } from '@/lib/sharing/download-attempts';
import { DamagedContent } from '@/lib/storage/read/decode-content';

export const attemptSchema = z
  .string()
  .regex(/^\w{16,64}$/)
  .optional()
  .describe('A random id of the caller’s choice, under which the status route reports on a download.');

/** Records how a download is going, for the page that started it. Without an attempt id it records nothing. */
export class AttemptReport {
  constructor(
    private readonly visit: Visit,
    readonly id: string | undefined,
  ) {}

  /** Runs the request's handler, and records its failure. */
  async watch(handler: () => Promise<Response>): Promise<Response> {
    await this.save({ state: 'running' });
    return handler().catch(async (error: unknown) => {
      await this.end(error);
      throw error;
    });
  }

  async end(failure?: unknown): Promise<void> {
    if (this.id === undefined) return;
    if (failure === undefined) return this.save({ state: 'ended' });
    const { services, request, found } = this.visit;
    const { message } = asProblem(
      forVisitor(failure, () => undefined),
      services,
      requestIdOf(request),
    );
    // Visitors are not told where in the bucket the shared folder is.
    const reason = message.replaceAll(JSON.stringify(found.share.path).slice(0, -1), '"');
    await this.save({ state: failure instanceof DamagedContent ? 'damaged' : 'failed', reason });
  }

  private async save(attempt: DownloadAttempt): Promise<void> {
    const { services, found } = this.visit;
    if (this.id === undefined) return;
    await saveAttempt(services.db, found.share.id, this.id, attempt).catch((error: unknown) =>
      services.log.warn({ err: error }, 'download attempt not recorded'),
    );
  }
}
