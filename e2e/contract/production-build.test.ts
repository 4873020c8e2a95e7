import { expect, onTestFinished, test } from 'vitest';
import { freePorts } from '../support/free-ports';
import { startStrata } from '../support/strata';

test('no environment variable puts the production build into development mode', async () => {
  const [unusedPort] = await freePorts(1);
  const strata = await startStrata({ env: { NODE_ENV: 'development', NEXT_DEV_PORT: String(unusedPort) } });
  onTestFinished(() => strata.stop());
  const { status, headers } = await fetch(`${strata.url}/sign-in`);
  expect(status).toBe(200);
  expect(headers.get('content-security-policy')).toMatch(
    /; script-src 'self' 'nonce-[^']+' 'strict-dynamic' 'wasm-unsafe-eval';/,
  );
});
