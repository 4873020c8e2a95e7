import { parentPort, workerData } from 'node:worker_threads';
import { startStore, type StoreOptions } from '@/lib/local-store/server';
import { logConsole, openLog } from '@/lib/server/log';

export type StoreReport =
  { port: number } | { failure: { message: string; code?: string; syscall?: string } };

const report = (message: StoreReport): void => parentPort?.postMessage(message);

logConsole(openLog('error'));
try {
  const store = await startStore(workerData as StoreOptions);
  parentPort?.once('message', () => void store.close().then(() => process.exit(0)));
  report({ port: store.port });
} catch (error) {
  // An error loses its code on the way between threads.
  const { message, code, syscall } = error as NodeJS.ErrnoException;
  report({ failure: { message, code, syscall } });
}
