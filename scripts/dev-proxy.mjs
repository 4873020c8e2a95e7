// The port that the browser talks to in development. It stays open while the server restarts.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/**
 * Passes each connection to the server, and holds new connections back while the server restarts. The WebSocket for hot
 * reloading goes straight to `next dev`, because a page stops receiving updates once that socket has been interrupted.
 * @param {{ host: string, port: number, serverPort: number, nextDevPort: number }} addresses
 */
export async function startDevProxy({ host, port, serverPort, nextDevPort }) {
  /** @type {Set<() => void>} */
  const waiting = new Set();
  let serverIsReady = false;

  const proxy = createServer({ noDelay: true }, (client) => {
    client.on('error', () => client.destroy());
    client.once('data', (firstBytes) => {
      client.pause().unshift(firstBytes);
      const forwardTo = (/** @type {number} */ target) => {
        if (client.destroyed) return;
        const upstream = connect({ host: '127.0.0.1', port: target, noDelay: true });
        upstream.on('error', () => client.destroy());
        client.on('close', () => upstream.destroy());
        client.pipe(upstream).pipe(client);
      };
      if (/^GET [^ ?]*\/_next\/hmr[ ?]/.test(firstBytes.toString('latin1'))) forwardTo(nextDevPort);
      else if (serverIsReady) forwardTo(serverPort);
      else waiting.add(() => forwardTo(serverPort));
    });
  });
  await once(proxy.listen(port, host), 'listening');

  return {
    port: /** @type {import('node:net').AddressInfo} */ (proxy.address()).port,
    hold() {
      serverIsReady = false;
    },
    release() {
      serverIsReady = true;
      for (const forward of waiting) forward();
      waiting.clear();
    },
  };
}
