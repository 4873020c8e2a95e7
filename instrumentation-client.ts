// Next runs this file in the browser before any page's code.
import { reclaimTab } from '@/lib/client/text/open-tabs';

// Zod would try `new Function`, which the Content-Security-Policy blocks and Firefox reports as an error. Its global
// settings are written directly, because importing `z.config` would add Zod to every page.
Object.assign(globalThis, { __zod_globalConfig: { jitless: true } });

void reclaimTab();
