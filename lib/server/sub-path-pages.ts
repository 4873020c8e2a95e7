import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const readJson = (file: string): unknown => JSON.parse(readFileSync(file, 'utf8'));

/** Next removes its base path from an address more than once, so /jobs/jobs would lose both segments. */
function refuseOwnName(root: string, subPath: string): void {
  const routes = readJson(join(root, '.next', 'app-path-routes-manifest.json')) as Record<string, string>;
  const first = subPath.split('/')[1];
  if (['/api', ...Object.values(routes)].some((route) => route.split('/')[1] === first))
    throw new Error(
      `STRATA_URL is not valid. Strata has a /${first} of its own, so begin the sub-path otherwise.`,
    );
}

function writePages(root: string, copy: string, subPath: string): void {
  const files = readJson(join(root, '.next', 'sub-path-offsets.json')) as Record<string, number[]>;
  const inserted = Buffer.from(subPath);
  for (const [file, offsets] of Object.entries(files)) {
    const bytes = readFileSync(join(root, '.next', file));
    const pieces = [0, ...offsets].flatMap((start, index) => [
      inserted,
      bytes.subarray(start, offsets[index]),
    ]);
    const target = join(copy, '.next', file);
    mkdirSync(dirname(target), { recursive: true, mode: 0o700 });
    writeFileSync(target, Buffer.concat(pieces.slice(1)));
  }
  // cpSync would copy the mode of a read-only folder, and the copy could then not be removed.
  mkdirSync(join(copy, 'public'));
  for (const file of readdirSync(join(root, 'public')))
    copyFileSync(join(root, 'public', file), join(copy, 'public', file));
  // The pages require Next's own modules, and must get the ones that this process has loaded.
  const next = dirname(createRequire(import.meta.url).resolve('next/package.json'));
  symlinkSync(dirname(next), join(copy, 'node_modules'), 'junction');
}

/**
 * Copies the pages that were built in `root`, inserts the sub-path at the recorded offsets, and returns the new folder.
 * The copy is in the data folder if this process has one, because operating systems delete old temporary files.
 */
export function pagesUnder(
  subPath: string,
  { root, heldData }: { root: string; heldData?: string },
  opened: (() => unknown)[],
): string {
  refuseOwnName(root, subPath);
  try {
    const copy = heldData ? join(heldData, 'sub-path-pages') : mkdtempSync(join(tmpdir(), 'strata-pages-'));
    const remove = (): void => rmSync(copy, { recursive: true, force: true });
    // A process that was killed may have left its copy behind.
    if (heldData) remove();
    opened.push(remove);
    writePages(root, copy, subPath);
    return copy;
  } catch (error) {
    throw new Error(
      `A sub-path needs a copy of the pages in ${heldData ?? `${tmpdir()} (TMPDIR)`}, which cannot be made. ${(error as Error).message}`,
    );
  }
}
