import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { BlobFiles } from './blob-files';
import type { StoredBlob } from './blobs';
import { holdingFiles } from './file-hold';
import { keyText, Metadata, type StoredKey } from './metadata';

export interface Verdict {
  files: number;
  bytes: number;
  /** One line for each fault of the database, and for each version or part that cannot be read whole. */
  damage: string[];
}

/** Reads every body against the size and MD5 that it was stored with. It may run beside the store. */
export async function verifyStore(dir: string): Promise<Verdict> {
  const db = Metadata.inspect(dir);
  const files = new BlobFiles(join(dir, 'blobs'));
  try {
    return await holdingFiles(dir, async () => {
      const verdict: Verdict = { files: 0, bytes: 0, damage: db.faults() };
      const faults = new Map<string, string>();
      for (const blob of blobsInUse(db)) {
        const fault = await whyDamaged(files.path(blob.id), blob);
        if (fault) faults.set(blob.id, `${files.path(blob.id)} ${fault}`);
        verdict.files++;
        verdict.bytes += blob.size;
      }
      return { ...verdict, damage: [...verdict.damage, ...nameUsers(db, faults)] };
    });
  } finally {
    db.close();
  }
}

export function* blobsInUse(db: Metadata): Generator<StoredBlob> {
  for (let after: string | undefined = ''; after !== undefined;) {
    const page: StoredBlob[] = db.all(
      'SELECT id, size, md5 FROM blobs WHERE refs > 0 AND id > ? ORDER BY id LIMIT 1000',
      after,
    );
    yield* page;
    after = page.at(-1)?.id;
  }
}

async function whyDamaged(path: string, { size, md5 }: StoredBlob): Promise<string | undefined> {
  const hash = createHash('md5');
  const stream = createReadStream(path, { highWaterMark: Math.min(size + 1, 1024 ** 2) });
  try {
    for await (const chunk of stream) hash.update(chunk as Buffer);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return code === 'ENOENT' ? 'is missing' : `cannot be read (${code})`;
  }
  if (stream.bytesRead !== size) return `has ${stream.bytesRead} bytes instead of ${size}`;
  return hash.digest('hex') === md5 ? undefined : 'does not match its checksum';
}

function nameUsers(db: Metadata, faults: Map<string, string>): string[] {
  if (faults.size === 0) return [];
  const users = db.all<{ name: string; key: StoredKey; which: string; blob: string }>(
    `SELECT name, key, 'version ' || v.id AS which, blob
     FROM segments JOIN versions AS v ON seq = version JOIN buckets AS b ON b.id = bucket
     WHERE blob IN (SELECT value FROM json_each(?1))
     UNION ALL
     SELECT name, key, 'part ' || number || ' of upload ' || upload, blob
     FROM parts JOIN uploads AS u ON u.id = upload JOIN buckets AS b ON b.id = bucket
     WHERE blob IN (SELECT value FROM json_each(?1))
     ORDER BY 1, 2`,
    JSON.stringify([...faults.keys()]),
  );
  // Quoted, because a key may hold line breaks and a terminal's control codes.
  return users.map(
    ({ name, key, which, blob }) =>
      `${JSON.stringify(`${name}/${keyText(key)}`)}, ${which}: ${faults.get(blob)}`,
  );
}
