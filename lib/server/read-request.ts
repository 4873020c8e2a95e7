import type { IncomingMessage } from 'node:http';

const mostBytesToDiscard = 64 * 1024 * 1024;

export function requestFrom(incoming: IncomingMessage, signal: AbortSignal): Request {
  const { method = 'GET', url = '' } = incoming;
  const headers = Object.entries(incoming.headers).map(([name, value]): [string, string] => [
    name,
    String(value),
  ]);
  const body = method === 'GET' || method === 'HEAD' ? undefined : incoming;
  // Node takes any async iterable as a body, and reads it only as fast as the route does.
  return new Request(`http://strata${url}`, { method, headers, signal, body, duplex: 'half' } as RequestInit);
}

/**
 * Reads what is left of a refused body. Left unread, it blocks the next request on its connection; and if the
 * connection were closed at once, a caller that is still sending would get a reset in place of the refusal.
 */
export async function discardRest({ body }: Request, { socket }: IncomingMessage): Promise<void> {
  let discarded = 0;
  try {
    for await (const chunk of body ?? []) {
      discarded += chunk.length;
      if (discarded > mostBytesToDiscard) socket.destroy();
    }
  } catch {
    // The caller has gone, or the route is still reading.
  }
}
