import { AuditLog } from '@/lib/audit/audit-log';
import { AnonymousFailureLimit } from '@/lib/auth/anonymous-failure-limit';
import { createFirstAdmin, needsFirstAdmin, setupToken } from '@/lib/auth/first-admin';
import { startHousekeeping } from '@/lib/housekeeping/housekeeping';
import { Runner } from '@/lib/jobs/run/runner';
import { readProxyRules } from '@/lib/model/connections/proxy-rules';
import { consoleListener } from '@/lib/server/console-listener';
import { httpAddress } from '@/lib/server/listening';
import { logConsole, openLog } from '@/lib/server/log';
import { listen } from '@/lib/server/web-server';
import type { Services } from '@/lib/services';
import { listBuckets } from '@/lib/storage/bucket/buckets';
import type { ConnectionConfig } from '@/lib/storage/connection/connection';
import { Connections } from '@/lib/storage/connection/registry';
import { version } from '@/package.json';
import { applyProxies } from './apply-proxies';
import { holdDataFolder } from './data-folder';
import { refuseIfMoved } from './move-database';
import { openAuthServices } from './open-database';
import type { Settings } from './settings';
import { startStoreThread } from './start-store';

/** Storage that is down at start-up may come back, so this warns and does not stop. */
async function warnIfUnusable(services: Services, id: string): Promise<void> {
  try {
    await listBuckets(await services.connections.get(id), { limit: 1 });
  } catch (error) {
    process.stderr.write(
      `strata: The connection from STRATA_S3_* does not work. ${(error as Error).message}\n`,
    );
  }
}

/** Whatever it pushes onto `opened` is closed in reverse, on a signal or when a later step fails. */
export async function startConsole(settings: Settings, opened: (() => unknown)[]): Promise<void> {
  const proxies = readProxyRules(process.env);
  const heldData = settings.database.kind === 'sqlite' || settings.store ? settings.data : undefined;
  if (heldData) opened.push(holdDataFolder(heldData));
  if (settings.database.kind === 'sqlite') refuseIfMoved(settings.data);
  const server = await listen(settings.host, settings.port);
  opened.push(server.close);
  const url = settings.url ?? httpAddress(settings.host, server.port);

  const declared: ConnectionConfig[] = [];
  let localStore: Services['localStore'];
  if (settings.store) {
    const store = await startStoreThread(
      settings,
      {
        host: '127.0.0.1',
        portSetting:
          'STRATA_STORE_PORT, which is the local store’s port and by default the console’s plus one',
      },
      opened,
    );
    localStore = { ...store, region: 'us-east-1' };
    declared.push({ ...localStore, id: 'local', provider: 'local' });
  }
  if (settings.connection) declared.push(settings.connection);
  await applyProxies(proxies, localStore?.endpoint);

  const authServices = await openAuthServices(settings, url);
  opened.push(() => authServices.db.destroy());
  const services: Services = {
    ...authServices,
    connections: new Connections(declared, authServices),
    audit: new AuditLog(authServices.db, authServices.keyring),
    log: openLog(settings.logLevel),
    anonymousFailures: new AnonymousFailureLimit(),
    // The runner works with these services too, so it is made after them.
    get jobs() {
      return runner;
    },
    version,
    publicUrl: settings.url,
    localStore,
  };
  const runner: Runner = new Runner(services);
  opened.push(() => services.connections.close());
  if (settings.admin) await createFirstAdmin(authServices, { name: 'Admin', ...settings.admin });

  const app = await consoleListener(services, { ...settings, port: server.port, heldData }, opened);
  const setupLink =
    authServices.passwordSignIn &&
    (await needsFirstAdmin(authServices)) &&
    `${url}/setup?token=${setupToken(authServices)}`;
  await runner.start();
  opened.push(() => runner.stop());
  opened.push(startHousekeeping(services, { consoleUrl: url, keepJobsDays: settings.keepJobsDays }));
  server.serve(app);
  // The server is added a second time, so that requests finish first, while everything that they use is still open.
  opened.push(server.close);

  console.log(`Strata is ready at ${url}`);
  if (settings.store)
    console.log(`The local store is at ${declared[0]?.endpoint}, with its data in ${settings.data}`);
  if (setupLink) console.log(`\nCreate the admin with this one-time link:\n${setupLink}\n`);
  logConsole(services.log);
  if (settings.connection) void warnIfUnusable(services, settings.connection.id);
}
