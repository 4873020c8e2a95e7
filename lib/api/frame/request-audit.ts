import type { AuditEvent } from '@/lib/audit/audit-log';
import { clientOf } from '@/lib/auth/rate-limits';
import { Problem } from '@/lib/model/problem';
import type { BatchResult } from '@/lib/model/schemas/upload';
import type { Services } from '@/lib/services';
import { describeFields } from './describe-fields';
import { asProblem, problemBody } from './problem-reply';
import type { CallAudit, Declaration } from './route';

export const requestIdOf = ({ headers }: Request): string => headers.get('x-strata-request-id') ?? '';

export function outcomeOf({ status }: { status: number }): AuditEvent['outcome'] {
  return [401, 403, 429].includes(status) ? 'refused' : 'failed';
}

/** The change has been made and its intent is logged, so the caller must get the true outcome even if this fails. */
export function recordOutcome(services: Services, event: AuditEvent): Promise<void> {
  return services.audit.record(event).catch((error: unknown) => {
    services.log.error({ requestId: event.requestId, err: error }, 'audit entry not written');
  });
}

/** For a request that changes many keys: each gets its own intent and outcome, as if it had come alone. */
async function recordEach(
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
function recordBreak(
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

/** The fields of a body that say what a change to people or connections was. No secret has one of these names. */
const loggedFields = [
  'id',
  'name',
  'email',
  'admin',
  'disabled',
  'claimValue',
  'role',
  'grants',
  'expiresAt',
  'endpoint',
  'provider',
  'readOnly',
];

export function describeBody(body: unknown): string {
  return describeFields(
    Object.fromEntries(Object.entries(body ?? {}).filter(([name]) => loggedFields.includes(name))),
  );
}

/** One request's audit entry. It is filled in as the request goes through its route, and decides what is written. */
export class RequestAudit implements CallAudit {
  readonly event: AuditEvent;
  readonly records: NonNullable<Declaration['records']>;
  /** Whether the caller turned out to be a user, a token or a link that one of them made. */
  callerIsKnown = false;
  private owesOutcome = false;
  private hasIntent = false;

  constructor(
    private readonly services: Services,
    private readonly request: Request,
    { action, method, records }: Declaration,
  ) {
    const [requestId, address] = [requestIdOf(request), clientOf(request.headers)];
    this.event = { requestId, address, actor: 'anonymous', action, outcome: 'ok' };
    this.records = records ?? (method === 'get' ? 'refusals' : 'intent');
  }

  add(facts: Partial<AuditEvent>): void {
    Object.assign(this.event, facts);
  }

  recordEach(keys: string[], change: () => Promise<BatchResult[]>): Promise<BatchResult[]> {
    return recordEach(this.services, this.event, keys, change);
  }

  watchBody(body: ReadableStream<Uint8Array>): ReadableStream<Uint8Array> {
    return recordBreak(this.services, this.event, body);
  }

  /** Call it once the request is allowed. A change is on record before it is made. */
  async begin(): Promise<void> {
    const { services, event, records } = this;
    if (records === 'intent') {
      if (!this.callerIsKnown && services.anonymousFailures.isExceeded(event.address ?? ''))
        throw new Problem(
          'rate-limited',
          'Too many requests from this address have failed. Try again in 15 minutes.',
        );
      await services.audit.record({ ...event, outcome: 'started' });
      this.hasIntent = true;
    }
    this.owesOutcome = records !== 'refusals';
  }

  fail(problem: Problem): void {
    const { services, request, event } = this;
    // Being asked for the second step is part of a normal sign-in.
    if (problem.code === 'code-required') return this.add({ action: 'session.ask-code' });
    event.outcome = outcomeOf(problem);
    // A page that only checks whether someone is signed in has not been refused anything.
    const justAsking =
      problem.status === 401 && event.action === 'me.read' && !request.headers.has('authorization');
    this.owesOutcome ||= event.outcome === 'refused' && !justAsking;
    event.detail = `${problem.code}: ${problem.message}${event.detail ? ` (${event.detail})` : ''}`;
    if (!this.owesOutcome || this.callerIsKnown) return;

    const room = services.anonymousFailures.fail(event.address ?? '');
    if (room === 'last')
      event.detail +=
        ' For up to 15 minutes, further failures from this address are only in the request log.';
    this.owesOutcome = room !== 'unrecorded' || this.hasIntent;
  }

  async finish(): Promise<void> {
    if (this.owesOutcome) await recordOutcome(this.services, this.event);
  }
}
