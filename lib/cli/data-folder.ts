import { randomBytes } from 'node:crypto';
import {
  accessSync,
  constants,
  existsSync,
  linkSync,
  mkdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import Libsql from 'libsql';
import { z } from 'zod';

const secretsSchema = z.object({
  secret: z.string().min(32),
  store: z.object({ accessKeyId: z.string().min(1), secretAccessKey: z.string().min(1) }),
});

function prepare(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw new Error(
      `The data folder ${folder} cannot be written (${(error as NodeJS.ErrnoException).code}). Choose another with --data.`,
    );
  }
}

/** Locks the data folder for this process. The operating system releases the lock however the process ends. */
export function holdDataFolder(folder: string): () => void {
  prepare(folder);
  const pidFile = join(folder, 'pid');
  const lock = new Libsql(join(folder, 'lock'));
  try {
    lock.exec('PRAGMA busy_timeout = 500; PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE');
  } catch (error) {
    if (!/locked|busy/i.test(String(error))) throw error;
    const holder = existsSync(pidFile) ? ` (process ${readFileSync(pidFile, 'utf8').trim()})` : '';
    throw new Error(
      `The data folder ${folder} is in use by another Strata${holder}. Stop it, or choose another with --data.`,
    );
  }
  writeFileSync(pidFile, `${process.pid}\n`);
  return () => {
    rmSync(pidFile, { force: true });
    lock.close();
  };
}

/** The secrets that were generated for this folder; they are made on first use. */
export function generatedSecrets(folder: string): z.output<typeof secretsSchema> {
  prepare(folder);
  const file = join(folder, 'secrets.json');
  if (!existsSync(file)) {
    const secrets = {
      secret: randomBytes(32).toString('base64url'),
      store: {
        accessKeyId: `STRATA${randomBytes(7).toString('hex').toUpperCase()}`,
        secretAccessKey: randomBytes(20).toString('hex'),
      },
    };
    const draft = `${file}.${process.pid}`;
    writeFileSync(draft, `${JSON.stringify(secrets, null, 2)}\n`, { mode: 0o600, flush: true });
    try {
      // Unlike a rename, a link never replaces the file of a replica that got there first.
      linkSync(draft, file);
    } catch (error) {
      if (!existsSync(file)) throw error;
    } finally {
      rmSync(draft);
    }
  }
  try {
    return secretsSchema.parse(JSON.parse(readFileSync(file, 'utf8')));
  } catch {
    throw new Error(`${file} cannot be read, or is damaged. Restore it from a backup.`);
  }
}
