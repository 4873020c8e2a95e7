import type { IncomingMessage, ServerResponse } from 'node:http';
import { problemBody } from '@/lib/api/frame/problem-reply';
import { Problem } from '@/lib/model/problem';

/**
 * Next answers a path that does not decode with a 500. Returns whether this function has answered the request
 * instead.
 */
export function refuseBrokenPath({ url = '' }: IncomingMessage, response: ServerResponse): boolean {
  try {
    decodeURIComponent(url.replace(/\?.*/s, ''));
    return false;
  } catch {
    const problem = new Problem(
      'invalid',
      'The path is not percent-encoded UTF-8. Write a literal % as %25.',
    );
    response
      .writeHead(problem.status, { 'content-type': 'application/problem+json' })
      .end(JSON.stringify(problemBody(problem)));
    return true;
  }
}
