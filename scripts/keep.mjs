// Records this release's data or API in e2e/releases, so that later releases can be tested against it.
// Run it as `npm run keep -- data` or `npm run keep -- api`.
import { join } from 'node:path';
import { installAndBuild, root, run } from './project.mjs';
import { startServers } from './test-servers.mjs';

const [what = ''] = process.argv.slice(2);
if (!['data', 'api'].includes(what)) {
  console.error(
    'Name what to keep: `data` for this release’s data folder and dump, or `api` for the API’s baseline.',
  );
  process.exit(1);
}
installAndBuild();
if (what === 'data') for (const missing of startServers(['postgres'])) console.log(missing);

const { build } = await import('esbuild');
const outfile = join(root, 'test-results/keep.mjs');
await build({
  absWorkingDir: root,
  entryPoints: ['e2e/releases/keep.ts'],
  outfile,
  bundle: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
});
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';
process.env.STRATA_TEST_BIN = join(root, 'bin/strata.mjs');
run(process.execPath, [outfile, what]);
