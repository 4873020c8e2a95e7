import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';

/** Stands before a server on loopback, so that a test can take it away from one client without stopping it. */
export async function startTcpProxy(targetPort: number) {
  const sockets = new Set<Socket>();
  let up = true;
  let bytesLeft = Infinity;
  const server = createServer({ noDelay: true }, (near) => {
    if (!up) return near.destroy();
    const far = connect({ host: '127.0.0.1', port: targetPort, noDelay: true });
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.on('error', () => undefined).on('close', () => (sockets.delete(from), to.destroy()));
    }
    far.pipe(near);
    near.on('data', (chunk: Buffer) => {
      const passed = chunk.subarray(0, bytesLeft);
      bytesLeft -= passed.length;
      far.write(passed);
    });
    near.on('end', () => far.end());
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const cut = () => {
    up = false;
    for (const socket of sockets) socket.destroy();
  };
  return {
    port: (server.address() as { port: number }).port,
    cut,
    /** Passes this many more bytes to the server and then none, as if the client had frozen while sending. */
    stallAfter: (bytes: number) => void (bytesLeft = bytes),
    mend: () => void (up = true),
    close: () => (cut(), void server.close()),
  };
}
