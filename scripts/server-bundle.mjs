// How esbuild bundles the command and the whole server, for both `npm run build` and `npm run dev`.
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './project.mjs';

export const migrationsFolder = join(root, 'lib/db/migrations');

/**
 * @param {string} outdir
 * @param {number} nextDevPort The port of `next dev`, or 0 for a production build.
 * @satisfies {(...args: never[]) => import('esbuild').BuildOptions}
 */
export const serverBundleOptions = (outdir, nextDevPort) => ({
  absWorkingDir: root,
  entryPoints: ['lib/cli/main.ts', 'lib/cli/store-worker.ts'],
  outdir,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  external: ['next', 'libsql', 'pg-native'],
  legalComments: 'eof',
  define: { 'process.env.NEXT_DEV_PORT': `"${nextDevPort}"` },
  // Bundled CommonJS packages still call require for Node's own modules.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
});

/** @param {string} outdir */
export function copyMigrations(outdir) {
  const copy = join(root, outdir, 'migrations');
  rmSync(copy, { recursive: true, force: true });
  cpSync(migrationsFolder, copy, { recursive: true });
}
