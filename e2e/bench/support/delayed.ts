import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';

/** Another address for a loopback server, a round trip away. The proxy has its own process, so that it delays evenly. */
export async function delayed(endpoint: string, roundTripMs: number) {
  const proxy = fork(
    join(import.meta.dirname, 'delay-proxy.mjs'),
    [new URL(endpoint).port, String(roundTripMs)],
    { execArgv: [] },
  );
  const [port] = await once(proxy, 'message');
  return { endpoint: `http://127.0.0.1:${port}`, stop: () => proxy.kill() };
}
