import type { AuditEvent } from '@/lib/audit/audit-log';
import type { BatchResult } from '@/lib/model/schemas/upload';
import type { Services } from '@/lib/services';
import { asProblem, problemBody } from './problem-reply';

export function outcomeOf({ status }: { status: number }): AuditEvent['outcome'] {
  return [401, 403, 429].includes(status) ? 'refused' : 'failed';
}

/** The change is made by now, and its intent is on record: the caller must hear the true outcome regardless. */
export function recordOutcome(services: Services, event: AuditEvent): Promise<void> {
  return services.audit.record(event).catch((error: unknown) => {
    services.log.error({ requestId: event.requestId, err: error }, 'audit entry not written');
  });
}

/** For a request that changes many keys: each gets its own intent and outcome, as if it had come alone. */
export async function recordEach(
  services: Services,
  request: AuditEvent,
  keys: string[],
  change: () => Promise<BatchResult[]>,
): Promise<BatchResult[]> {
  const eventOf = (key: string, index: number): AuditEvent => ({
    ...request,
    key,
    requestId: `${request.requestId}/${index + 1}`,
  });
  const finish = (results: BatchResult[]): Promise<unknown> =>
    Promise.all(
      results.map(({ key, versionId, warning, problem }, index) =>
        recordOutcome(services, {
          ...eventOf(key, index),
          versionId: versionId ?? undefined,
          outcome: problem ? outcomeOf(problem) : 'ok',
          detail: problem ? `${problem.code}: ${problem.detail}` : warning,
        }),
      ),
    );
  await Promise.all(
    keys.map((key, index) => services.audit.record({ ...eventOf(key, index), outcome: 'started' })),
  );
  const results = await change().catch(async (error: unknown) => {
    const problem = asProblem(error, services, request.requestId);
    await finish(keys.map((key) => ({ key, problem: problemBody(problem) })));
    throw problem;
  });
  await finish(results);
  return results;
}

/** The entry for a download is written as it starts, so one that breaks off needs a second. */
export function recordBreak(
  services: Services,
  event: AuditEvent,
  body: ReadableStream<Uint8Array>,
): ReadableStream<Uint8Array> {
  const reader = body.getReader();
  return new ReadableStream({
    async pull(controller) {
      try {
        const { done, value } = await reader.read();
        if (done) controller.close();
        else controller.enqueue(value);
      } catch (error) {
        const { code, message } = asProblem(error, services, event.requestId);
        await recordOutcome(services, { ...event, outcome: 'failed', detail: `${code}: ${message}` });
        throw error;
      }
    },
    cancel: (reason) => reader.cancel(reason),
  });
}
