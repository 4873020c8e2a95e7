import { test as base } from '../../support/fixtures';
import { type Interceptor, startProxy } from '../../support/storage-proxy';
import { freshName, TestBucket } from '../../support/test-bucket';

interface Proxied {
  bucket: TestBucket;
  /** From now on, `act` gets each request that the console sends for this bucket. */
  intercept(act: Interceptor): void;
}

/** Adds a bucket that the console reaches through a proxy, on a connection that goes with the test. */
export const test = base.extend<{ proxied: Proxied }>({
  proxied: async ({ api, backEnd, strata, s3 }, provide) => {
    const access = backEnd.access(strata);
    let standing: Interceptor = ({ pass }) => pass();
    const proxy = await startProxy(
      () => access.endpoint,
      (passage) => standing(passage),
    );
    const id = freshName();
    const json = { id, region: 'us-east-1', ...access, endpoint: proxy.endpoint };
    base.expect((await api.post('/connections', { json })).status).toBe(201);
    await provide({ bucket: await TestBucket.create(s3, id), intercept: (act) => void (standing = act) });
    await api.delete(`/connections/${id}`);
    await proxy.close();
  },
});
