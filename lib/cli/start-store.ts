import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { httpAddress, listenFailure } from '@/lib/server/listening';
import { generatedSecrets, holdDataFolder } from './data-folder';
import type { Settings, StoreKeys } from './settings';
import type { StoreReport } from './store-worker';

/** Runs the local store in a thread of its own, so that its syncs and hashing never hold up the console. */
export async function startStoreThread(
  { data, store }: Settings,
  { host, portSetting }: { host: string; portSetting: string },
  opened: (() => unknown)[],
): Promise<StoreKeys & { endpoint: string }> {
  const keys = store?.keys ?? generatedSecrets(data).store;
  const port = store?.port ?? 0;
  const worker = new Worker(join(import.meta.dirname, 'store-worker.js'), {
    workerData: { dir: join(data, 'store'), host, port, quota: store?.quota, ...keys },
  });
  const [report] = (await once(worker, 'message')) as [StoreReport];
  if ('failure' in report) {
    throw listenFailure(
      Object.assign(new Error(report.failure.message), report.failure),
      host,
      port,
      portSetting,
    );
  }
  worker.on('error', (error: Error) => {
    // A console without its store would look alive to a supervisor, and never be restarted.
    console.error('strata: The local store failed.', error);
    process.exit(1);
  });
  opened.push(() => {
    worker.postMessage('close');
    return once(worker, 'exit');
  });
  return { ...keys, endpoint: httpAddress(host, report.port) };
}

export async function startStoreAlone(settings: Settings, opened: (() => unknown)[]): Promise<void> {
  opened.push(holdDataFolder(settings.data));
  const { endpoint } = await startStoreThread(
    settings,
    { host: settings.host, portSetting: '--port' },
    opened,
  );
  const keys = settings.store?.keys
    ? 'STRATA_STORE_ACCESS_KEY and STRATA_STORE_SECRET_KEY'
    : join(settings.data, 'secrets.json');
  console.log(`The local store is ready at ${endpoint}\nIts keys are in ${keys}`);
}
