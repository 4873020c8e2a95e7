import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const admin = { email: 'admin@example.test', password: 'a password for tests only' };
export const adminToken = 'a-token-for-tests-only-0123456789abcdef';
export const storeKeys = {
  accessKeyId: 'TESTSTOREACCESSKEY00',
  secretAccessKey: 'test-store-secret-not-for-real-use',
};

// The package test points this at an installed copy.
export const bin = process.env.STRATA_TEST_BIN ?? join(import.meta.dirname, '../../bin/strata.mjs');

export type Env = Record<string, string | undefined>;

export const scratchFolder = () => mkdtempSync(join(tmpdir(), 'strata-test-'));

/** Runs the built command with only the settings given, whatever this shell holds. */
export function runStrata(args: string[], env: Env = {}, [command, ...lead] = [process.execPath, bin]) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(STRATA_|AWS_|PGSSL|NODE_OPTIONS|(HTTPS?|NO)_PROXY$)/i.test(name),
  );
  const child = spawn(command, [...lead, ...args], {
    cwd: tmpdir(),
    env: { ...Object.fromEntries(inherited), AWS_EC2_METADATA_DISABLED: 'true', ...env },
  });
  let output = '';
  const streams = [child.stdout, child.stderr];
  for (const stream of streams) stream.setEncoding('utf8').on('data', (text) => (output += text));
  const exited = once(child, 'close').then(([code]) => ({ code, output }));
  return {
    pid: child.pid,
    exited,
    output: () => output,
    /** Resolves once the output matches, and rejects if the command ends first. */
    printed: (pattern: RegExp) =>
      new Promise<RegExpExecArray>((resolve, reject) => {
        const look = () => {
          const match = pattern.exec(output);
          if (!match) return;
          resolve(match);
          for (const stream of streams) stream.off('data', look);
        };
        for (const stream of streams) stream.on('data', look);
        look();
        void exited.then(() => reject(new Error(`strata ended without printing ${pattern}:\n${output}`)));
      }),
    signal: (signal: NodeJS.Signals) => {
      child.kill(signal);
      return exited;
    },
  };
}

/** A console on free ports with an admin and a token. Without `data` it gets a folder that `stop` removes. */
export async function startStrata({
  env = {},
  data,
  port = 0,
}: { env?: Env; data?: string; port?: number } = {}) {
  const folder = data ?? scratchFolder();
  const settings: Env = {
    STRATA_ADMIN_EMAIL: admin.email,
    STRATA_ADMIN_PASSWORD: admin.password,
    STRATA_ADMIN_TOKEN: adminToken,
    STRATA_STORE: 'on',
    STRATA_STORE_PORT: '0',
    STRATA_STORE_ACCESS_KEY: storeKeys.accessKeyId,
    STRATA_STORE_SECRET_KEY: storeKeys.secretAccessKey,
    ...env,
  };
  const run = runStrata(['--port', String(port), '--data', folder], settings);
  const [, url] = await run.printed(/Strata is ready at (\S+)\n/);
  const store = settings.STRATA_STORE === 'on' ? await run.printed(/local store is at (\S+),/) : [];
  return {
    ...run,
    url,
    storeEndpoint: store[1],
    data: folder,
    stop: async () => {
      await run.signal('SIGTERM');
      if (!data) rmSync(folder, { recursive: true, force: true });
    },
  };
}

export type Strata = Awaited<ReturnType<typeof startStrata>>;
