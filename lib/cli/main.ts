import { parseArgs } from 'node:util';
import { version } from '@/package.json';
import { readSettings, unknownSettings } from './settings';

const help = `Strata: a web console for S3 storage.

  strata [--host H] [--port P] [--data DIR]        The console, with the local store beside it
  strata store [--host H] [--port P] [--data DIR]  The local store alone
  strata store verify [--data DIR]                 Check every body in the local store against its checksum
  strata backup FOLDER [--data DIR]                Copy the data folder, even while Strata runs
  strata reset-password EMAIL [--data DIR]         Print a new password for a locked-out user
  strata move-database [--data DIR]                Move the SQLite database to STRATA_DATABASE_URL

  --host H     Address to listen on (STRATA_HOST; default 127.0.0.1)
  --port P     Port to listen on (STRATA_PORT; default 8900, and 8901 for the store)
  --data DIR   Database, generated secrets and the store's objects (STRATA_DATA; default ./strata-data)
  --help       Show this text
  --version    Show the version

The other settings are environment variables, listed in docs/configuration.md.`;

/** Runs until a signal, then closes what `start` opened. A second signal does not wait. */
async function serveUntilSignal(start: (opened: (() => unknown)[]) => Promise<void>): Promise<void> {
  const opened: (() => unknown)[] = [];
  const signalled = new Promise<void>((resolve) => {
    let firstAt: number | undefined;
    const stop = (): void => {
      firstAt ??= Date.now();
      // npm passes a terminal's Ctrl-C on, so one key press arrives twice.
      if (Date.now() - firstAt > 500) process.exit(1);
      resolve();
    };
    process.on('SIGTERM', stop).on('SIGINT', stop);
  });
  try {
    await start(opened);
    await signalled;
  } finally {
    for (const close of opened.reverse()) await close();
  }
}

const text = { type: 'string' } as const;
const options = {
  host: text,
  port: text,
  data: text,
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

async function main(): Promise<void> {
  // The strict parser's error message talks about positional arguments, which would confuse here.
  for (const token of parseArgs({ options, strict: false, tokens: true }).tokens)
    if (token.kind === 'option' && !Object.hasOwn(options, token.name))
      throw new Error(`Unknown option '${token.rawName}'. See strata --help.`);
  const { values: flags, positionals } = parseArgs({ allowPositionals: true, options });
  if (flags.help) return console.log(help);
  if (flags.version) return console.log(version);

  for (const name of unknownSettings(process.env))
    console.error(`strata: ${name} is not a setting, and is ignored. docs/configuration.md lists them.`);
  const [command, ...rest] = positionals;
  // Each command loads only its own code: the store alone needs neither Next nor the SDK.
  if (command === undefined) {
    const settings = readSettings(flags, process.env);
    const { startConsole } = await import('./start-console');
    return serveUntilSignal((opened) => startConsole(settings, opened));
  }
  if (command === 'store' && rest.length === 0) {
    const settings = readSettings(flags, process.env, 'store');
    const { startStoreAlone } = await import('./start-store');
    return serveUntilSignal((opened) => startStoreAlone(settings, opened));
  }
  if (command === 'store' && rest.join(' ') === 'verify') {
    const { verify } = await import('./verify');
    return verify(readSettings(flags, process.env).data);
  }
  if (command === 'backup') {
    if (rest.length !== 1 || !rest[0]) throw new Error('backup takes one new folder to write to.');
    const { backup } = await import('./backup');
    return backup(readSettings(flags, process.env), rest[0]);
  }
  if (command === 'reset-password') {
    if (rest.length !== 1 || !rest[0]) throw new Error('reset-password takes one email address.');
    const { resetPassword } = await import('./reset-password');
    return resetPassword(readSettings(flags, process.env), rest[0]);
  }
  if (command === 'move-database' && rest.length === 0) {
    const { moveDatabase } = await import('./move-database');
    return moveDatabase(readSettings(flags, process.env));
  }
  throw new Error(`Unknown command ${JSON.stringify(positionals.join(' '))}. See strata --help.`);
}

try {
  await main();
  process.exit(0);
} catch (error) {
  console.error(`strata: ${error instanceof Error ? error.message : String(error)}`);
  process.exit(1);
}
