import { execFileSync, spawnSync } from 'node:child_process';

/** `prlimit` is part of util-linux, so it is missing on other systems. */
export const canFillDisk = spawnSync('prlimit', ['--version']).status === 0;

/**
 * Makes every write to a file fail in a running console, for its SQLite database and its local store alike. Only the
 * soft limit on file size changes, which needs no privileges. Returns the function that frees the disk again.
 */
export function fillDisk({ pid }: { pid?: number }): () => void {
  const prlimit = (...args: string[]) =>
    execFileSync('prlimit', ['--pid', String(pid), ...args], { encoding: 'utf8' }).trim();
  const before = prlimit('--fsize', '--output=SOFT', '--noheadings');
  prlimit('--fsize=0:');
  return () => void prlimit(`--fsize=${before}:`);
}
