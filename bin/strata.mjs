#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';

const bundle = new URL('../dist/main.js', import.meta.url);
if (!existsSync(bundle)) {
  console.error('strata: not built yet. Run `npm start` or `npm run build` first.');
  process.exit(1);
}

// These are read as the libraries load, so they are set before any of them does.
Object.assign(process.env, {
  NODE_ENV: 'production',
  NEXT_TELEMETRY_DISABLED: '1',
  BETTER_AUTH_TELEMETRY: '0',
  AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true',
});
// On a machine with memory to spare, V8 would let the heap grow to four times what is alive before it collects.
setFlagsFromString('--heap-growing-percent=50');
await import(bundle.href);
