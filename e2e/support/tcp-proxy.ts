import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';

/** Stands before a server on loopback, so that a test can take it away from one client without stopping it. */
export async function startTcpProxy(targetPort: number) {
  const sockets = new Set<Socket>();
  let up = true;
  const server = createServer({ noDelay: true }, (near) => {
    if (!up) return near.destroy();
    const far = connect({ host: '127.0.0.1', port: targetPort, noDelay: true });
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.on('error', () => undefined).on('close', () => (sockets.delete(from), to.destroy()));
      from.pipe(to);
    }
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const cut = () => {
    up = false;
    for (const socket of sockets) socket.destroy();
  };
  return {
    port: (server.address() as { port: number }).port,
    cut,
    mend: () => void (up = true),
    close: () => (cut(), void server.close()),
  };
}
