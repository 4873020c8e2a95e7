import { isAPIError } from 'better-auth/api';
import { DatabaseDown } from '@/lib/db/database-down';
import { LeaseFailure } from '@/lib/db/leases';
import { isProblem, Problem } from '@/lib/model/problem';
import type { ProblemBody } from '@/lib/model/schemas/common';
import type { Services } from '@/lib/services';

/** better-auth replaces a failure of the database with an error of its own, which does not name the cause. */
function withHiddenCause(error: unknown, { db }: Pick<Services, 'db'>): unknown {
  const hidden = isAPIError(error instanceof DatabaseDown ? error.cause : error);
  return (hidden && db.writeCheck.recentFailure) || error;
}

/** An unexpected error is logged, and the caller receives only the request id to find it by. */
export function asProblem(error: unknown, services: Services, requestId: string): Problem {
  if (error instanceof Problem) return error;
  if (error instanceof LeaseFailure)
    return new Problem('conflict', `${error.message} Nothing was changed. Try again.`);
  if (error instanceof Error && error.name === 'AbortError')
    return new Problem('invalid', 'The request was cancelled.');
  services.log.error({ requestId, err: error }, 'request failed');
  const cause = withHiddenCause(error, services);
  if (cause instanceof DatabaseDown)
    return new Problem(
      'unavailable',
      `${cause.explanation} Try again in a moment; a change that was under way may have been made.`,
    );
  return new Problem(
    'internal',
    `Strata failed unexpectedly. Its log has the cause under request ${requestId}.`,
  );
}

export function problemBody({ status, code, message, storage, fields }: Problem): ProblemBody {
  return { status, code, detail: message, storage, fields };
}

export function problemReply(problem: Problem): Response {
  const { status } = problem;
  const headers = new Headers({ 'content-type': 'application/problem+json', 'cache-control': 'no-store' });
  if (status === 401) headers.set('www-authenticate', 'Bearer');
  if (status === 503) headers.set('retry-after', '1');
  return new Response(JSON.stringify(problemBody(problem)), { status, headers });
}

/** Storage's error messages name hosts, buckets and keys. They go to the share's log, and not to its visitor. */
export function forVisitor(error: unknown, logDetail: (detail: string) => void): unknown {
  if (!isProblem(error) || !(error.storage ?? ['storage-failed', 'storage-denied'].includes(error.code)))
    return error;
  logDetail(error.message);
  if (['not-found', 'gone', 'stale'].includes(error.code))
    return new Problem('not-found', 'This is not there any more.');
  if (error.code === 'range-not-satisfiable')
    return new Problem(error.code, 'The range lies outside the file.');
  return new Problem(
    'storage-failed',
    'The storage behind this link failed. Try again, or tell whoever sent you the link.',
    error.storage && { status: error.storage.status },
  );
}
