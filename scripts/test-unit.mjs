// Runs the unit tests, which need no build and no server. Arguments go to Vitest, and `--watch` reruns on a change.
import { installIfStale, run } from './project.mjs';

installIfStale();
const args = process.argv.slice(2);
const mode = args.includes('--watch') ? 'watch' : 'run';
run(process.execPath, ['node_modules/vitest/vitest.mjs', mode, '--project=unit', ...args]);
