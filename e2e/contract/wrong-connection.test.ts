import { expect, onTestFinished, test } from 'vitest';
import { apiClient } from '../support/api-client';
import { onEachStorage, refusal } from '../support/contract';
import { serveOnLoopback } from '../support/storage-proxy';
import { startStrata } from '../support/strata';

async function bucketsThrough(
  { endpoint, region = undefined, accessKeyId = 'KEY', secretAccessKey = 'a-secret-key' },
  env = {},
) {
  const strata = await startStrata({
    env: {
      STRATA_STORE: 'off',
      STRATA_S3_ENDPOINT: endpoint,
      STRATA_S3_REGION: region,
      STRATA_S3_ACCESS_KEY: accessKeyId,
      STRATA_S3_SECRET_KEY: secretAccessKey,
      ...env,
    },
  });
  onTestFinished(() => strata.stop());
  const reply = await apiClient(strata.url).get('/connections/default/buckets');
  const [, warning] = await strata.printed(/STRATA_S3_\* does not work\. (.*)\n/);
  expect(warning).toBe(reply.body.detail);
  expect(strata.output() + reply.bytes).not.toContain(secretAccessKey);
  return reply;
}

test('an endpoint where nothing listens is named', async () => {
  const { endpoint, port, close } = await serveOnLoopback(() => undefined);
  await close();
  expect(await bucketsThrough({ endpoint })).toMatchObject(
    refusal(502, 'storage-failed', new RegExp(`Nothing answers at 127.0.0.1:${port}`)),
  );
});

test.each([200, 404])(
  'a web server that answers %i is not taken for storage without buckets',
  async (status) => {
    const server = await serveOnLoopback((_, response) =>
      response.writeHead(status, { 'content-type': 'text/html' }).end('<html><body>Hello</body></html>'),
    );
    onTestFinished(server.close);
    expect(await bucketsThrough(server)).toMatchObject(refusal(502, 'storage-failed', /not as S3 does/));
  },
);

onEachStorage((stage) => {
  const access = () => stage.backEnd.access(stage.strata);

  test('https to a plain port is named', async () => {
    const endpoint = access().endpoint.replace('http:', 'https:');
    expect(await bucketsThrough({ ...access(), endpoint })).toMatchObject(
      refusal(502, 'storage-failed', /TLS/),
    );
  });

  test('a wrong access key and a wrong secret key are told apart', async () => {
    expect(await bucketsThrough({ ...access(), accessKeyId: 'UNKNOWN' })).toMatchObject(
      refusal(403, 'storage-denied', /access key/),
    );
    expect(await bucketsThrough({ ...access(), secretAccessKey: 'not-the-key' })).toMatchObject(
      refusal(403, 'storage-denied', /secret key is wrong/),
    );
  });

  if (!stage.backEnd.toleratesWrongClock)
    test('a skewed clock is named, with its size', async () => {
      const env = {
        NODE_OPTIONS: `--import=${new URL('../support/clock-an-hour-fast.mjs', import.meta.url)}`,
      };
      expect(await bucketsThrough(access(), env)).toMatchObject(
        refusal(502, 'storage-failed', /clock is 60 minutes ahead/),
      );
    });
});
