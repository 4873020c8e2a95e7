import { installAndBuild } from './project.mjs';

installAndBuild();
// In this process, so that signals reach the server itself.
await import('../bin/strata.mjs');
