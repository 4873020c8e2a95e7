// Settings that libraries read as they load. Import this before the server bundle.
import { setFlagsFromString } from 'node:v8';

Object.assign(process.env, {
  NODE_ENV: 'production',
  NEXT_TELEMETRY_DISABLED: '1',
  BETTER_AUTH_TELEMETRY: '0',
  AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true',
});
// On a machine with spare memory, V8 would let the heap grow to four times its live size before collecting garbage.
setFlagsFromString('--heap-growing-percent=50');
