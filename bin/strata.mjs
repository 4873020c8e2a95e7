#!/usr/bin/env node
import { existsSync } from 'node:fs';
import './process-settings.mjs';

const bundle = new URL('../dist/main.js', import.meta.url);
if (!existsSync(bundle)) {
  console.error('strata: not built yet. Run `npm start` or `npm run build` first.');
  process.exit(1);
}

await import(bundle.href);
