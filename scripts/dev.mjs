// Runs Strata for development. It accepts the --host, --port and --data options of the `strata` command.
//
// `next dev` compiles the pages in a process of its own, so it keeps its work when the server restarts. Requests for
// pages still pass through the server, so that cookies and the Content-Security-Policy work as in production.
// Everything is written to .dev and .next/dev, which the production build does not use.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, watch } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { startDevProxy } from './dev-proxy.mjs';
import { fail, installIfStale, root } from './project.mjs';
import { copyMigrations, migrationsFolder, serverBundleOptions } from './server-bundle.mjs';

/** @typedef {import('node:child_process').ChildProcess} ChildProcess */

const outdir = '.dev/server';
const serverCommand = ['--enable-source-maps', '--import=./bin/process-settings.mjs', `${outdir}/main.js`];

function readOptions() {
  const text = /** @type {const} */ ({ type: 'string' });
  const { STRATA_HOST, STRATA_PORT, STRATA_DATA } = process.env;
  try {
    const { host, port, data } = parseArgs({ options: { host: text, port: text, data: text } }).values;
    return {
      host: host || STRATA_HOST || '127.0.0.1',
      port: Number(port || STRATA_PORT || 8900),
      // Development has its own data folder, so that an unfinished migration cannot damage the data of `npm start`.
      data: data || STRATA_DATA || '.dev/data',
    };
  } catch (error) {
    return fail(`${/** @type {Error} */ (error).message}. The options are --host, --port and --data.`);
  }
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  await once(server.close(), 'close');
  return port;
}

/** @param {number} port */
async function untilListening(port) {
  for (;;) {
    const socket = connect(port, '127.0.0.1');
    const connected = await once(socket, 'connect').catch(() => undefined);
    socket.destroy();
    if (connected) return;
    await delay(50);
  }
}

/** @param {ChildProcess | undefined} child */
async function stop(child) {
  if (!child?.kill()) return;
  // A long transfer must not hold up a restart. The server recovers from being killed.
  const deadline = setTimeout(() => child.kill('SIGKILL'), 2000);
  await once(child, 'exit');
  clearTimeout(deadline);
}

const { host, port, data } = readOptions();
installIfStale();
const { context } = await import('esbuild');
const [nextDevPort, serverPort] = await Promise.all([freePort(), freePort()]);
const proxy = await startDevProxy({ host, port, serverPort, nextDevPort }).catch(
  (/** @type {Error} */ error) =>
    fail(`Cannot listen on that address. Choose another with --host or --port. ${error.message}`),
);
const browserHost = ['0.0.0.0', '::'].includes(host) ? '127.0.0.1' : host.includes(':') ? `[${host}]` : host;
process.env.STRATA_URL ||= `http://${browserHost}:${proxy.port}`;
process.env.STRATA_STORE_PORT ||= String(port === 0 ? 0 : port + 1);
console.log('Starting Strata in development mode. Use `npm start` to run the production build.');

const pages = spawn(
  process.execPath,
  ['node_modules/next/dist/bin/next', 'dev', '--hostname', '127.0.0.1', '--port', String(nextDevPort)],
  { cwd: root, env: { ...process.env, NODE_ENV: 'development' }, stdio: ['ignore', 'pipe', 'inherit'] },
);
// Next prints its own address, which has no API behind it and would only mislead.
pages.stdout.setEncoding('utf8').on('data', (/** @type {string} */ text) => {
  process.stdout.write(text.replace(/^.*- (Local|Network):.*\n/gm, ''));
});

/** @type {ChildProcess | undefined} */
let server;
let ending = false;
/** Restarts wait for each other, because only one server can hold the port and the data folder. */
let restarts = untilListening(nextDevPort);

function restartServer() {
  restarts = restarts.then(async () => {
    if (server) console.log('Restarting the server…');
    proxy.hold();
    await stop(server);
    // A server that was still starting may have become ready while it was being stopped.
    proxy.hold();
    if (ending) return;
    copyMigrations(outdir);
    const options = ['--host', '127.0.0.1', '--port', String(serverPort), '--data', data];
    server = spawn(process.execPath, [...serverCommand, ...options], {
      cwd: root,
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    server.stdout?.on('data', (/** @type {Buffer} */ output) => {
      if (output.includes('Strata is ready at')) proxy.release();
      process.stdout.write(output);
    });
    server.on('exit', (code) => {
      if (code && !ending) console.error('The server stopped. It will start again when its source changes.');
    });
  });
}

/** @param {number} code */
async function end(code) {
  if (ending) return;
  ending = true;
  await Promise.all([stop(server), stop(pages)]);
  process.exit(code);
}

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => end(0));
pages.on('exit', (code) => end(code ?? 1));
// If this script fails, its children must not keep the ports.
process.on('exit', () => [server, pages].forEach((child) => child?.kill()));

rmSync(join(root, outdir), { recursive: true, force: true });
const bundler = await context({
  ...serverBundleOptions(outdir, nextDevPort),
  sourcemap: true,
  sourcesContent: false,
  plugins: [
    {
      name: 'restart-server',
      // After a failed build, esbuild prints the errors and the previous server keeps running.
      setup: (build) => build.onEnd(({ errors }) => void (errors.length === 0 && restartServer())),
    },
  ],
});
await bundler.watch();

/** @type {NodeJS.Timeout | undefined} */
let pendingRestart;
// Saving a file raises several events, which should cause one restart.
watch(migrationsFolder, () => {
  clearTimeout(pendingRestart);
  pendingRestart = setTimeout(restartServer, 100);
});
