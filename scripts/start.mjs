import { installAndBuild } from './project.mjs';

installAndBuild();
// In this process, which the npm script starts with `exec`, so that a signal to npm reaches the server itself.
await import('../bin/strata.mjs');
